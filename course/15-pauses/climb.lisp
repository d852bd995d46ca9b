(LETREC (LAMBDA (N SEED)
          (LET (- (HIGHEST N S (CAR S)) (CAR S))
            (S RANDOM SEED)))
  (RANDOM LAMBDA (X) (CONS X (DELAY (RANDOM (REM (+ (* X 75) 74) 65537)))))
  (HIGHEST LAMBDA (N S BEST)
    (IF (= N 0) BEST
        (HIGHEST (- N 1) (FORCE (CDR S)) (IF (<= BEST (CAR S)) (CAR S) BEST)))))
