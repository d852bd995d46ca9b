; Sums the first N numbers of a stream, modulo 1000. It should need little memory, but it has a space leak.
;   secd run examples/leak.lisp 5000 -O

(LETREC MAIN
  (MAIN LAMBDA (N)
    (LET (CONS (SUM N NUMBERS 0) N)
      (NUMBERS FROM 1)))
  (FROM LAMBDA (N) (CONS N (DELAY (FROM (+ N 1)))))
  (SUM LAMBDA (N S TOTAL)
    (IF (= N 0) TOTAL
        (SUM (- N 1) (FORCE (CDR S)) (REM (+ TOTAL (CAR S)) 1000)))))
