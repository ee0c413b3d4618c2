      // Dead code, which takes C2 past its limit on inlining well before the next store.
      $Vector ballast = $weighed;
// #for k 0..16
      ballast = $exact(ballast).add(ballast);
// #end
