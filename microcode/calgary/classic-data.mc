; Henderson's instructions for lists and numbers.

; CAR   ((a . b) . s)  →  (a . s)
.opcode 10 car
car:            s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem   -> car                    assert pair else not-a-pair
                car   -> x1

; Replaces the top of S by X1.
replace-top:    s     -> mar
                mem   -> x2     call cons
                mar   -> s      jump advance

; CDR   ((a . b) . s)  →  (b . s)
.opcode 11 cdr
cdr:            s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem   -> x1     jump replace-top    assert pair else not-a-pair

; ATOM   (a . s)  →  (T . s) if a is a number or a symbol,  else (F . s)
.opcode 12 atom
atom:           s     -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem             atom? atom-true
                false -> x1     jump replace-top
atom-true:      true  -> x1     jump replace-top

; CONS   (a b . s)  →  ((a . b) . s)
.opcode 13 cons-op
cons-op:        s     -> mar
                mem   -> x2                     assert pair else too-few-values
                x2    -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> x2
                s     -> mar
                mem   -> car
                car   -> x1     call cons
                mar   -> x1
                s     -> mar
                mem   -> x2
                x2    -> mar
                mem   -> x2     call cons
                mar   -> s      jump advance

; EQ   (a b . s)  →  (T . s) if a and b are the same atom,  else (F . s)
.opcode 14 eq
eq:                             call operands
                mem             atom? eq-atom
                                jump answer-false
eq-atom:
                mem             eq? answer-true .unless marks
                clear-mark -> buf2              .if marks
                mem   -> arg                    .if marks
                clear-mark -> arg               .if marks
                buf2            eq? answer-true .if marks
answer-false:   false -> x1     call replace-two
                                jump next
answer-true:    true  -> x1     call replace-two
                                jump next

; LEQ   (a b . s)  →  (T . s) if b ≤ a,  else (F . s)
.opcode 20 leq
leq:                            call operands
                nop                             ; for the count
                mem             leq? answer-true    assert numbers else not-a-number
                false -> x1     call replace-two
                                jump next

; ADD, SUB, MUL, DIV, REM   (a b . s)  →  (b op a . s)
.opcode 15 add
add:                            call operands
                add(mem) -> buf1    call box
                                                assert numbers else not-a-number
                                                assert fits else overflow
                mar   -> x1     call replace-two
                                jump next

.opcode 16 sub
sub:                            call operands
                sub(mem) -> buf1    call box
                                                assert numbers else not-a-number
                                                assert fits else overflow
                mar   -> x1     call replace-two
                                jump next

.opcode 17 mul
mul:                            call operands
                mul(mem) -> buf1    call box
                                                assert numbers else not-a-number
                                                assert fits else overflow
                mar   -> x1     call replace-two
                                jump next

.opcode 18 div
div:                            call operands
                div(mem) -> buf1    call box
                                                assert numbers else not-a-number
                                                assert nonzero else division-by-zero
                                                assert fits else overflow
                mar   -> x1     call replace-two
                                jump next

.opcode 19 rem
rem:                            call operands
                rem(mem) -> buf1    call box
                                                assert numbers else not-a-number
                                                assert nonzero else division-by-zero
                mar   -> x1     call replace-two
                                jump next

; With S = (a b . s): puts the word of b in ARG, and the address of a in MAR.
operands:       s     -> mar
                mem   -> x1                     assert pair else too-few-values
                x1    -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem   -> arg
                s     -> mar
                mem   -> car
                car   -> mar    return

; Replaces the top two values of S by X1, and moves C on.
replace-two:    s     -> mar
                mem   -> x2
                x2    -> mar
                mem   -> x2     call cons
                mar   -> s
                c     -> mar
                mem   -> c      return
