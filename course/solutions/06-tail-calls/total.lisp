; LOOP calls itself last, so it has nothing to come back to. Plain AP saves S, E and C all the same,
; and the dump fills the heap. With -O the call is TCALL, which saves nothing.
(LETREC (LAMBDA (N) (LOOP N 0))
  (LOOP LAMBDA (N TOTAL) (IF (= N 0) TOTAL (LOOP (- N 1) (+ TOTAL N)))))
