; Henderson's instructions for lists and numbers.

; CAR, CDR   ((a . b) . s)  →  (a . s), (b . s)
.opcode 10 car
car:            read(t)                                                                     assert top else too-few-values
                car -> t                                    dispatch                        assert pair else not-a-pair
.opcode 11 cdr
cdr:            read(t)                                                                     assert top else too-few-values
                cdr -> t                                    dispatch                        assert pair else not-a-pair

; ATOM   (a . s)  →  (T . s) if a is a number or a symbol,  else (F . s)
.opcode 12 atom
atom:           see(t), atom(t) -> t                        dispatch                        assert top else too-few-values

; CONS   (a b . s)  →  ((a . b) . s).  The stack's cell for b becomes the pair.
.opcode 13 cons-op
cons-op:        read(s)
                write(s, t, car), s -> t, cdr -> s          jump next                       assert pair else too-few-values

; EQ   (a b . s)  →  (T . s) if a and b are the same atom,  else (F . s)
.opcode 14 eq
eq:             read(s)
                see(t, car), eq(car, t) -> t, cdr -> s      dispatch                        assert pair else too-few-values

; LEQ   (a b . s)  →  (T . s) if b ≤ a,  else (F . s)
.opcode 20 leq
leq:            read(s)
                see(t, car), leq(car, t) -> t, cdr -> s     dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number

; ADD, SUB, MUL, DIV, REM   (a b . s)  →  (b op a . s)
.opcode 15 add
add:            read(s)
                see(t, car), add(car, t) -> t, cdr -> s     dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert fits else overflow
.opcode 16 sub
sub:            read(s)
                see(t, car), sub(car, t) -> t, cdr -> s     dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert fits else overflow
.opcode 17 mul
mul:            read(s)
                see(t, car), mul(car, t) -> t, cdr -> s     dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert fits else overflow
.opcode 18 div
div:            read(s)
                see(t, car), divide(car, t), cdr -> s                                       assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert nonzero else division-by-zero
                                                                                            assert fits else overflow
div-wait:       quotient -> t                               dividing? div-wait dispatch
.opcode 19 rem
rem:            read(s)
                see(t, car), divide(car, t), cdr -> s                                       assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert nonzero else division-by-zero
rem-wait:       remainder -> t                              dividing? rem-wait dispatch
