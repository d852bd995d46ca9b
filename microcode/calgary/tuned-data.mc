; Henderson's instructions for lists and numbers, with no allocation.

.opcode 10 car  s -> mar
car:            mem   -> arg                    assert pair else too-few-values
                arg   -> car
                car   -> mar
                mem   -> car                    assert pair else not-a-pair
                car   -> y2

; With the word of the top of S in ARG: puts Y2 in its car.
replace-top:    s     -> mar
                replace-car -> mem  jump advance

.opcode 11 cdr  s -> mar
cdr:            mem   -> arg                    assert pair else too-few-values
                arg   -> car
                car   -> mar
                mem   -> y2     jump replace-top    assert pair else not-a-pair

.opcode 12 atom s -> mar
atom:           mem   -> arg                    assert pair else too-few-values
                arg   -> car
                car   -> mar
                mem             atom? atom-true
                false -> y2     jump replace-top
atom-true:      true  -> y2     jump replace-top

; The top cell of S becomes the new pair, and the second cell points at it.
.opcode 13 cons-op-second   s -> mar
cons-op:        s     -> mar
cons-op-second: mem   -> mar                    assert pair else too-few-values
                mem   -> arg                    assert pair else too-few-values
                s     -> y2
                replace-car -> mem
                mar   -> s
                arg   -> car
                y2    -> mar
                mem   -> arg
                car   -> y2
                replace-cdr -> mem  jump advance

.opcode 14 eq   s -> mar
eq:             mem   -> mar    call operands   assert pair else too-few-values
                clear-mark -> buf2
                mem   -> arg    atom? eq-atom
                false -> y2     jump answer
eq-atom:        clear-mark -> arg
                buf2            eq? answer-true
                false -> y2     jump answer

.opcode 20 leq  s -> mar
leq:            mem   -> mar    call operands   assert pair else too-few-values
                mem             leq? answer-true    assert numbers else not-a-number
                false -> y2

; Replaces the top two values of S by Y2.
answer:         s     -> mar
                mem   -> s
answer-top:     s     -> mar
                mem   -> arg
                replace-car -> mem  jump advance
answer-true:    true  -> y2     jump answer

.opcode 15 add  s -> mar
add:            mem   -> mar    call operands   assert pair else too-few-values
                add(mem) -> buf1    jump number
                                                assert numbers else not-a-number
                                                assert fits else overflow

.opcode 16 sub  s -> mar
sub:            mem   -> mar    call operands   assert pair else too-few-values
                sub(mem) -> buf1    jump number
                                                assert numbers else not-a-number
                                                assert fits else overflow

.opcode 17 mul  s -> mar
mul:            mem   -> mar    call operands   assert pair else too-few-values
                mul(mem) -> buf1    jump number
                                                assert numbers else not-a-number
                                                assert fits else overflow

.opcode 18 div  s -> mar
div:            mem   -> mar    call operands   assert pair else too-few-values
                div(mem) -> buf1    jump number
                                                assert numbers else not-a-number
                                                assert nonzero else division-by-zero
                                                assert fits else overflow

.opcode 19 rem  s -> mar
rem:            mem   -> mar    call operands   assert pair else too-few-values
                rem(mem) -> buf1
                                                assert numbers else not-a-number
                                                assert nonzero else division-by-zero

; The top cell of S takes the word in BUF1, and the second cell points at it.
number:         s     -> mar
                mem   -> s      mark? number-marked
                buf1  -> mem
                mar   -> y2     jump answer-top
number-marked:  buf1  -> arg
                set-mark -> mem
                mar   -> y2     jump answer-top

; With S = (a b . s) and MAR on its second cell: puts the word of b in ARG, and the address of a in MAR.
operands:       mem   -> car                    assert pair else too-few-values
                car   -> mar
                mem   -> arg
                s     -> mar
                mem   -> car
                car   -> mar    return
