      $Vector c0 = $load(c, cAt);
      $Vector c1 = $load(c, cAt + WIDTH);
      $Vector factor;
      // #for k 0..$R
      factor = $splat($factorOfRow($k));
      // #for j 0 1
      c$j = $fma(factor, b$k$j, c$j);
      // #end
      // #end
      $store(c0, c, cAt);
      $store(c1, c, cAt + WIDTH);
