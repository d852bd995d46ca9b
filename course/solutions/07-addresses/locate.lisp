; In the example, frame 0 is the innermost function's, (Y Z). Frame 1, (W X), came with the closure.
; So X is (1 . 1), and Y is (0 . 0).
(LETREC (LAMBDA (NAME FRAMES) (OUTWARD NAME FRAMES 0))
  (OUTWARD LAMBDA (NAME FRAMES I)
    (IF (EQ FRAMES NIL) 'UNBOUND (ALONG NAME (CAR FRAMES) (CDR FRAMES) I 0)))
  (ALONG LAMBDA (NAME NAMES OUTER I J)
    (IF (EQ NAMES NIL) (OUTWARD NAME OUTER (+ I 1))
    (IF (EQ NAME (CAR NAMES)) (CONS I J)
        (ALONG NAME (CDR NAMES) OUTER I (+ J 1))))))
