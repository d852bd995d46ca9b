(LETREC (LAMBDA (N) (TAKE N (FROM 1)))
  (FROM LAMBDA (X) NIL)      ; yours: X, 2X, 4X and so on
  (TAKE LAMBDA (N S) NIL))   ; yours: a list of the first N items of S
