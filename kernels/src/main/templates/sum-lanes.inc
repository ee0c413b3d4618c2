// #if $backend == simd
// #for distance 8 4 2 1
    if ($LANES > $distance) {
      $sum = $sum.add($sum.rearrange(Species.$Precision_SWAP_$distance));
    }
// #end
// #end
