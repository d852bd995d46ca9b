; 1. The formula takes the live pairs, of which capsules are some, and the live atoms. It gives mark and sweep together.
; 2. Copying touches only the live cells, while a sweep visits every cell. But copying keeps half of the heap empty, to copy into.
; 3. The subtraction waited on the dump with S in its environment, and S leads to every item that has been forced.
;    Here no frame that waits holds the stream.
(LETREC (LAMBDA (N SEED) (- (HIGHEST N (RANDOM SEED) SEED) SEED))
  (RANDOM LAMBDA (X) (CONS X (DELAY (RANDOM (REM (+ (* X 75) 74) 65537)))))
  (HIGHEST LAMBDA (N S BEST)
    (IF (= N 0) BEST
        (HIGHEST (- N 1) (FORCE (CDR S)) (IF (<= BEST (CAR S)) (CAR S) BEST)))))
