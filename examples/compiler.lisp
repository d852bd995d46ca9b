; A LispKit compiler in LispKit. It takes a function's source, with every constant quoted, and gives object code.
;   secd run examples/compiler.lisp --args-file examples/compiler.lisp
;
; Code is built from the back: (TRANSLATE E SCOPE REST) is the code of E, followed by REST.
; SCOPE is a list of frames, and a frame is a list of names.

(LETREC (LAMBDA (PROGRAM) (TRANSLATE PROGRAM 'NIL '(4 21)))                     ; AP STOP

  (TRANSLATE LAMBDA (E SCOPE REST)
    (IF (ATOM E) (WITH '1 (ADDRESS E SCOPE '0) REST)                            ; LD
        (FORM (CAR E) (CDR E) SCOPE REST)))

  (FORM LAMBDA (HEAD PARTS SCOPE REST)
    (IF (EQ HEAD 'QUOTE) (WITH '2 (CAR PARTS) REST)                             ; LDC
    (IF (EQ HEAD 'IF) (BRANCH (CAR PARTS) (CDR PARTS) SCOPE REST)
    (IF (EQ HEAD 'CONS) (BACKWARDS PARTS SCOPE (CONS '13 REST))
    (IF (EQ HEAD 'LAMBDA) (CLOSURE (SECOND PARTS) (CONS (CAR PARTS) SCOPE) REST)
    (IF (EQ HEAD 'DELAY) (WITH '22 (TRANSLATE (CAR PARTS) SCOPE '(23)) REST)    ; LDE, UPD
    (IF (EQ HEAD 'LET) (BLOCK PARTS SCOPE (INSIDE PARTS SCOPE) (CONS '4 REST))  ; AP
    (IF (EQ HEAD 'LETREC)                                                       ; DUM, RAP
        (LET (CONS '6 (BLOCK PARTS INNER INNER (CONS '7 REST)))
          (INNER INSIDE PARTS SCOPE))
        (LET (IF (ATOM OPERATOR)
                 (ARGUMENTS PARTS SCOPE (TRANSLATE HEAD SCOPE (CONS '4 REST)))
                 (FORWARDS PARTS SCOPE (CONS (CDR OPERATOR) REST)))
          (OPERATOR FIND HEAD OPERATORS))))))))))

  (OPERATORS QUOTE ((CAR . 10) (CDR . 11) (ATOM . 12) (EQ . 14) (ADD . 15) (SUB . 16)
                    (MUL . 17) (DIV . 18) (REM . 19) (LEQ . 20) (FORCE . 24)))

  (BRANCH LAMBDA (TEST ARMS SCOPE REST)                                         ; SEL, JOIN
    (LET (TRANSLATE TEST SCOPE (WITH '8 (ARM (CAR ARMS)) (CONS (ARM (SECOND ARMS)) REST)))
      (ARM LAMBDA (E) (TRANSLATE E SCOPE '(9)))))

  (CLOSURE LAMBDA (BODY SCOPE REST) (WITH '3 (TRANSLATE BODY SCOPE '(5)) REST)) ; LDF, RTN

  ; PARTS is a body and its bindings. Their values see OUTER, and the body sees INNER.
  (BLOCK LAMBDA (PARTS OUTER INNER REST)
    (ARGUMENTS (MAP (LAMBDA (B) (CDR B)) (CDR PARTS)) OUTER (CLOSURE (CAR PARTS) INNER REST)))

  (INSIDE LAMBDA (PARTS SCOPE) (CONS (MAP (LAMBDA (B) (CAR B)) (CDR PARTS)) SCOPE))

  (ARGUMENTS LAMBDA (ES SCOPE REST)
    (IF (ATOM ES) (WITH '2 'NIL REST)
        (ARGUMENTS (CDR ES) SCOPE (TRANSLATE (CAR ES) SCOPE (CONS '13 REST)))))

  (FORWARDS LAMBDA (ES SCOPE REST)
    (IF (ATOM ES) REST (TRANSLATE (CAR ES) SCOPE (FORWARDS (CDR ES) SCOPE REST))))

  (BACKWARDS LAMBDA (ES SCOPE REST)
    (IF (ATOM ES) REST (BACKWARDS (CDR ES) SCOPE (TRANSLATE (CAR ES) SCOPE REST))))

  ; (frame . item). An unbound name ends in a fault, at the CAR of NIL.
  (ADDRESS LAMBDA (NAME SCOPE FRAME)
    (LET (IF (EQ ITEM 'NIL) (ADDRESS NAME (CDR SCOPE) (ADD FRAME '1)) (CONS FRAME ITEM))
      (ITEM POSITION NAME (CAR SCOPE) '0)))

  (POSITION LAMBDA (NAME NAMES N)
    (IF (ATOM NAMES) 'NIL
    (IF (EQ NAME (CAR NAMES)) N (POSITION NAME (CDR NAMES) (ADD N '1)))))

  (FIND LAMBDA (KEY TABLE)
    (IF (ATOM TABLE) 'NIL
    (IF (EQ KEY (CAR (CAR TABLE))) (CAR TABLE) (FIND KEY (CDR TABLE)))))

  (MAP LAMBDA (G L) (IF (ATOM L) 'NIL (CONS (G (CAR L)) (MAP G (CDR L)))))
  (WITH LAMBDA (OPCODE OPERAND REST) (CONS OPCODE (CONS OPERAND REST)))
  (SECOND LAMBDA (L) (CAR (CDR L))))
