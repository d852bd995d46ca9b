; The rest of the stream is a recipe, and no doubling happens until that is forced.
(LETREC (LAMBDA (N) (TAKE N (FROM 1)))
  (FROM LAMBDA (X) (CONS X (DELAY (FROM (* X 2)))))
  (TAKE LAMBDA (N S)
    (IF (= N 0) NIL
        (CONS (CAR S) (IF (= N 1) NIL (TAKE (- N 1) (FORCE (CDR S))))))))
