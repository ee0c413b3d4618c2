      // x = 2^e (1 + f) with 1 + f in [sqrt(1/2), sqrt(2)); log(1 + f) = 2 atanh(f / (2 + f)).
      $BitsVector shifted = $asBits($x).add($toBits(1) - ROOT_HALF_BITS);
      $Vector e = $asValues($shiftRight(shifted, $MANTISSA).add($toBits(ROUNDER))).sub($bias);
      $Vector f = $asValues(shifted.and(($bits) ((1L << $MANTISSA) - 1)).add(ROOT_HALF_BITS)).sub(1);
      $Vector s = f.div(f.add(2));
      $Vector s2 = s.mul(s);
// #set top $logTerms - 1
      $Vector series = $splat(LOG_$top);
// #set top $top - 1
// #for k $top..-1
      series = $fma(series, s2, $splat(LOG_$k));
// #end
      $Vector small = s.mul(f.sub(series.mul(s2))).sub(e.mul(LN2_LOW));
      $Vector logarithm = $fma(e, $splat(LN2_HIGH), f.sub(small));
