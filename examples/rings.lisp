; Makes cyclic garbage, which counting references could never free: each ring is a stream that leads back to itself.
;   secd run examples/rings.lisp 300 -O

(LETREC (LAMBDA (ROUNDS) (REPEAT ROUNDS 0))
  (RING LAMBDA (SIZE)
    (LETREC (FORCE START)
      (START DELAY (LINK SIZE))
      (LINK LAMBDA (N) (CONS N (IF (= N 1) START (DELAY (LINK (- N 1))))))))
  (WALK LAMBDA (STEPS S)
    (IF (= STEPS 0) (CAR S) (WALK (- STEPS 1) (FORCE (CDR S)))))
  (REPEAT LAMBDA (ROUNDS TOTAL)
    (IF (= ROUNDS 0) TOTAL (REPEAT (- ROUNDS 1) (+ TOTAL (WALK 25 (RING 10)))))))
