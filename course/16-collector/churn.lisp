; Keeps a list of N numbers alive, while it makes and adds up another, TURNS times.
(LETREC (LAMBDA (N TURNS) (AGAIN TURNS N (UPTO N)))
  (AGAIN LAMBDA (TURNS N KEPT)
    (IF (= TURNS 0) (SUM KEPT) (+ (SUM (UPTO N)) (AGAIN (- TURNS 1) N KEPT))))
  (UPTO LAMBDA (N) (IF (= N 0) NIL (CONS N (UPTO (- N 1)))))
  (SUM LAMBDA (L) (IF (ATOM L) 0 (+ (CAR L) (SUM (CDR L))))))
