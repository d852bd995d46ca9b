; The Nth Fibonacci number.
;   secd run examples/fib.lisp 20

(LETREC FIB
  (FIB LAMBDA (N)
    (IF (<= N 1)
        N
        (+ (FIB (- N 1))
           (FIB (- N 2))))))
