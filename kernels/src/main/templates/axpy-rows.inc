      // #include long-leaf-locals.inc
      // #for k 0..$R
      // #for j 0 1
      $Vector b$k$j = $loadData(b, bAt + $k * bRow + $j * DATA_WIDTH);
      // #end
      // #end
