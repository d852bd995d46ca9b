; Routines that the instructions beyond Calgary's share. Their timing is ours, so they load MAR straight from memory.

; ldf f   s e c d  →  (capsule of f and e . s) e c d
.opcode 66 capture
capture:        c     -> mar
                mem   -> mar
                mem   -> car                    assert pair else missing-operand
                mem   -> c
                car   -> x1
                e     -> x2     call cons
                mem             mark? capture-marked    .if barrier
                capsule -> mem
capture-push:   mar   -> x1
                s     -> x2     call cons
                mar   -> s      jump next

; An incremental collector may give out a cell with a mark, which it must keep.
capture-marked: capsule -> arg                          .if barrier
                set-mark -> mem jump capture-push       .if barrier

; if t f, in tail position   (x . s) e _ d  →  s e t d if x is T,  else s e f d
.opcode 71 tail-select
tail-select:    s     -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> s

; Goes on with the instruction's first operand if the cell at CAR is T, else with its second.
choose:         c     -> mar
                mem   -> y2
                car   -> arg
                dec   -> arg    zero? choose-code   ; cell 1
                dec             zero? choose-second ; cell 2
                                call compare-with-true
                buf2            eq? choose-code
choose-second:  y2    -> mar
                mem   -> y2                     assert pair else missing-operand
choose-code:    y2    -> mar
                mem   -> car                    assert pair else missing-operand
                car   -> c      jump next

; Puts the word at CAR in BUF2 and that of T in ARG, both without the marks that a lazy sweep leaves.
compare-with-true:
                car   -> mar
                mem   -> arg
                clear-mark -> buf2
                true  -> mar
                mem   -> arg
                clear-mark -> arg   return

; With Y1 = (e c . d): puts those in E, C and D.
restore:        y1    -> mar
                mem   -> car
                car   -> e
                mem   -> mar
                mem   -> car
                car   -> c
                mem   -> d      jump next

; Leaves (e c . d) in X2, where c is the code after this opcode.
save-c-and-e:   d     -> x2
                c     -> mar
                mem   -> x1
save-x1-and-e:                  call cons
                mar   -> x2
                e     -> x1     call cons
                mar   -> x2     return

; Puts the address of the top of S in MAR.
top:            s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar    return

; Overwrites the top of S with Y2.
set-top:        s     -> mar
                                call barrier    .if barrier
                mem   -> arg
                replace-car -> mem  return

; Puts the operand's word in ARG, and moves C past it.
count:          c     -> mar
                mem   -> mar
                mem   -> c                      assert pair else missing-operand
                mem   -> car
                car   -> mar
                mem   -> arg    return          assert natural else bad-count
