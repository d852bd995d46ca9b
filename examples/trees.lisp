; One tree lives through the run, and many die young. So every collection has much to mark.
;   secd run examples/trees.lisp 11 100

(LETREC (LAMBDA (DEPTH ROUNDS)
          (LET (+ (CHURN ROUNDS) (SIZE KEPT))
            (KEPT GROW DEPTH)))
  (GROW LAMBDA (DEPTH)
    (IF (= DEPTH 0) NIL (CONS (GROW (- DEPTH 1)) (GROW (- DEPTH 1)))))
  (SIZE LAMBDA (TREE)
    (IF (ATOM TREE) 0 (+ 1 (+ (SIZE (CAR TREE)) (SIZE (CDR TREE))))))
  (CHURN LAMBDA (ROUNDS)
    (IF (= ROUNDS 0) 0 (+ (SIZE (GROW 6)) (CHURN (- ROUNDS 1))))))
