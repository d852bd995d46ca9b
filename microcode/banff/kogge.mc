; The instructions in which Kogge's dialect differs. They are laid over the microprogram when it runs such a program.

.chip banff

; SUB, DIV, REM, LEQ, LT, GT, GEQ   (a b . s)  →  (a op b . s)
.opcode 16 k-sub
k-sub:          read(s)
                see(t, car), sub(t, car) -> t, cdr -> s     dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert fits else overflow
.opcode 18 k-div
k-div:          read(s)
                see(t, car), divide(t, car), cdr -> s       jump div-wait                   assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert nonzero else division-by-zero
                                                                                            assert fits else overflow
.opcode 19 k-rem
k-rem:          read(s)
                see(t, car), divide(t, car), cdr -> s       jump rem-wait                   assert pair else too-few-values
                                                                                            assert numbers else not-a-number
                                                                                            assert nonzero else division-by-zero
.opcode 20 k-leq
k-leq:          read(s)
                see(t, car), leq(t, car) -> t, cdr -> s     dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number
.opcode 26 k-lt
k-lt:           read(s)
                see(t, car), less(t, car) -> t, cdr -> s    dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number
.opcode 27 k-gt
k-gt:           read(s)
                see(t, car), less(car, t) -> t, cdr -> s    dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number
.opcode 28 k-geq
k-geq:          read(s)
                see(t, car), leq(car, t) -> t, cdr -> s     dispatch                        assert pair else too-few-values
                                                                                            assert numbers else not-a-number

; NULL
.opcode 25 k-null
k-null:         see(t), eq(t, nil) -> t                     dispatch                        assert top else too-few-values

; SEL t f   takes f for NIL and F alone
.opcode 8 k-sel
k-sel:          see(t), read(cdr), car -> x, eq(t, false) -> y                              assert pair else missing-operand
                cons(cdr, d) -> d, car -> z                 jump k-choose                   assert pair else missing-operand
                                                                                            assert top else too-few-values
                                                                                            note branch-frame

; TEST t   (x . s) e c d  →  s e t d if x is true,  else s e c d
.opcode 29 k-test
k-test:         see(t), car -> x, cdr -> z, eq(t, false) -> y                               assert top else too-few-values
                                                                                            assert pair else missing-operand

; Goes on with the code Z if the top is NIL or Y is T, and else with X.
k-choose:                                                   nil?(t) k-choose-second
                                                            true?(y) k-choose-second jump branch
k-choose-second:
                z -> x                                      jump branch

; AA   (v . s) e c d  →  s (v . e) c d
.opcode 30 k-aa
k-aa:           cons(t, e) -> e, empty -> t                 nil?(s) next jump pop           assert top else too-few-values

; DAP   ((f . e') v . _) _ _ d  →  NIL (v . e') f d
.opcode 31 k-dap
k-dap:          read(t)                                                                     assert top else too-few-values
                read(s), car -> x, cdr -> y                                                 assert closure else not-a-closure
                set-cdr(s, y), s -> y                       jump enter                      assert pair else too-few-values
