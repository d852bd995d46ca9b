(LETREC TOTAL
  (TOTAL LAMBDA (N) (IF (= N 0) 0 (+ N (TOTAL (- N 1))))))
