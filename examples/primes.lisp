; The first N primes, from an infinite stream. A stream is a pair whose cdr is delayed.
;   secd run examples/primes.lisp 100

(LETREC (LAMBDA (N) (TAKE N (SIEVE (FROM 2))))
  (FROM LAMBDA (N) (CONS N (DELAY (FROM (+ N 1)))))
  (REST LAMBDA (S) (FORCE (CDR S)))
  (SIEVE LAMBDA (S)
    (LET (CONS P (DELAY (SIEVE (WITHOUT P (REST S)))))
      (P CAR S)))
  (WITHOUT LAMBDA (P S)
    (IF (= (REM (CAR S) P) 0) (WITHOUT P (REST S))
        (CONS (CAR S) (DELAY (WITHOUT P (REST S))))))
  (TAKE LAMBDA (N S)
    (IF (= N 0) NIL (CONS (CAR S) (TAKE (- N 1) (REST S))))))
