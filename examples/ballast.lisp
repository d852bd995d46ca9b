; Works out fib N while it keeps a list of M numbers alive: old data, which a collector should not have to visit again and again.
;   secd compare examples/ballast.lisp 1000 20 -O --collector all

(LETREC (LAMBDA (M N) (LET (+ (FIB N) (CAR KEPT)) (KEPT UPTO M NIL)))
  (UPTO LAMBDA (M L) (IF (= M 0) L (UPTO (- M 1) (CONS M L))))
  (FIB LAMBDA (N) (IF (<= N 1) N (+ (FIB (- N 1)) (FIB (- N 2))))))
