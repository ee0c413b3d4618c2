// #include quadrant.inc
      // By quadrant: cos, -sin, -cos, sin.
      $BitsVector quadrant = $asBits(rounded);
      $BitsVector odd = quadrant.and(1).neg();
      $BitsVector sign = $shiftLeft(quadrant.add(1).and(2), 8 * $BYTES - 2);
      $BitsVector chosen = $asBits(cosine).bitwiseBlend($asBits(sine), odd);
      $Vector result = $asValues(chosen.lanewise(VectorOperators.XOR, sign));
