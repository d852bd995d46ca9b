; Henderson's instructions for variables, functions and branches.

; LD (i . j)   s e c d  →  (x . s) e c d,  where x is item j of frame i of e
.opcode 1 ld
ld:             e     -> x1
                c     -> mar
                mem   -> x2
                x2    -> mar
                mem   -> car                    assert pair else missing-operand
                car   -> mar
                mem   -> car                    assert pair else bad-index
                car   -> mar
                mem   -> arg                    assert natural else bad-index
ld-frames:      arg             zero? ld-frame
                x1    -> mar
                mem   -> x1                     assert pair else no-such-frame
                dec   -> buf1
                buf1  -> arg    jump ld-frames
ld-frame:       x1    -> mar
                mem   -> car                    assert pair else no-such-frame
                car   -> x1
                c     -> mar
                mem   -> x2
                x2    -> mar
                mem   -> car
                car   -> mar
                mem   -> x2
                x2    -> mar
                mem   -> arg                    assert natural else bad-index
ld-items:       arg             zero? ld-item
                x1    -> mar
                mem   -> x1                     assert pair else no-such-item
                dec   -> buf1
                buf1  -> arg    jump ld-items
ld-item:        x1    -> mar
                mem   -> car                    assert pair else no-such-item
                car   -> x1

; Pushes X1, and moves C past an opcode and its operand.
push-loaded:    s     -> x2     call cons
                mar   -> s
                c     -> mar
                mem   -> c
advance:        c     -> mar
                mem   -> c      jump next

; LDC x   s e c d  →  (x . s) e c d
.opcode 2 ldc
ldc:            c     -> mar
                mem   -> x1
                x1    -> mar
                mem   -> car                    assert pair else missing-operand
                car   -> x1     jump push-loaded

; LDF f   s e c d  →  ((f . e) . s) e c d
.opcode 3 ldf
ldf:            c     -> mar
                mem   -> x1
                x1    -> mar
                mem   -> car                    assert pair else missing-operand
                car   -> x1
                e     -> x2     call cons
                mar   -> x1     jump push-loaded

; AP   ((f . e') v . s) e c d  →  NIL (v . e') f (s e c . d)
.opcode 4 ap
ap:             d     -> x2
                c     -> mar
                mem   -> x1     call cons
                mar   -> x2
                e     -> x1     call cons
                mar   -> x2
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem   -> car                    assert closure else not-a-closure
                car   -> c
                s     -> mar
                mem   -> x1
                x1    -> mar
                mem   -> x1     call cons       assert pair else too-few-values
                mar   -> d                      note call-frame
                s     -> mar
                mem   -> car
                car   -> mar
                mem   -> x2                     ; e'
                s     -> mar
                mem   -> x1
                x1    -> mar
                mem   -> car
                car   -> x1     call cons       ; (v . e')
                mar   -> e
                nil   -> s      jump next

; RTN   (x . _) _ _ (s e c . d)  →  (x . s) e c d
.opcode 5 rtn
rtn:            d     -> mar
                mem   -> car                    assert call-frame else no-call
                car   -> x2
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> x1     call cons
                mar   -> s
                d     -> mar
                mem   -> d
                d     -> mar
                mem   -> car
                car   -> e
                d     -> mar
                mem   -> d
                d     -> mar
                mem   -> car
                car   -> c
                d     -> mar
                mem   -> d      jump next

; DUM   s e c d  →  s (NIL . e) c d
.opcode 6 dum
dum:            nil   -> x1
                e     -> x2     call cons
                mar   -> e      jump advance

; RAP   ((f . e') v . s) (_ . e) c d  →  NIL e' f (s e c . d),  with v as the car of e'
.opcode 7 rap
rap:            d     -> x2
                c     -> mar
                mem   -> x1     call cons
                mar   -> x2
                e     -> mar
                mem   -> x1     call cons       assert pair else no-dummy-frame
                mar   -> x2
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem   -> e                      assert closure else not-a-closure
                s     -> mar
                mem   -> car
                car   -> mar
                mem   -> car
                car   -> c
                s     -> mar
                mem   -> x1
                x1    -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> y2                     ; v
                e     -> mar
                                call barrier    .if barrier
                mem   -> arg                    assert pair else no-dummy-frame
                replace-car -> buf1
                buf1  -> mem
                s     -> mar
                mem   -> x1
                x1    -> mar
                mem   -> x1     call cons
                mar   -> d                      note call-frame
                nil   -> s      jump next

; SEL t f   (x . s) e c d  →  s e t (c . d) if x is T,  else s e f (c . d)
.opcode 8 sel
sel:            d     -> x2
                c     -> mar
                mem   -> x1
                x1    -> mar
                mem   -> x1                     assert pair else missing-operand
                x1    -> mar
                mem   -> x1     call cons       assert pair else missing-operand
                mar   -> d                      note branch-frame
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem   -> arg
                true  -> mar
                mem             eq? sel-operand .unless marks
                clear-mark -> buf2              .if marks
                mem   -> arg                    .if marks
                clear-mark -> arg               .if marks
                buf2            eq? sel-operand .if marks
                c     -> mar
                mem   -> c
sel-operand:    c     -> mar
                mem   -> c
                c     -> mar
                mem   -> car
                car   -> c
                s     -> mar
                mem   -> s      jump next

; JOIN   s e _ (c . d)  →  s e c d
.opcode 9 join
join:           d     -> mar
                mem   -> car                    assert branch-frame else no-branch
                car   -> c
                d     -> mar
                mem   -> x1                     ; by way of X1, for the count
                x1    -> d      jump next

; STOP   puts the address of the top of S in the mailbox
.opcode 21 stop
stop:           s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> x1                     ; by way of X1, for the count
                num   -> mar
                x1    -> mem    jump idle
