; The instructions of optimised LispKit code. The stack is a list already, so its top cells become a frame in place.

; ARG n   s e c d  →  (x . s) e c d,  where x is item n of frame 0
.opcode 96 argument
argument:       see(car), read(e), car -> y                 jump ld-frame                   assert pair else missing-operand
                                                                                            assert count else bad-count

; TSEL t f   (x . s) e _ d  →  s e t d if x is T,  else s e f d
.opcode 71 tail-select
tail-select:    see(t), read(cdr), car -> x                 true?(t) branch                 assert top else too-few-values
                                                                                            assert pair else missing-operand
                fetch(car), empty -> t                      nil?(s) next jump pop           assert pair else missing-operand

; CALL n   ((f . e') a1 … an . s) e c d  →  NIL ((a1 … an) . e') f (s e c . d)
.opcode 97 call-n
call-n:         see(car), read(t), car -> z, cdr -> c       call callee jump save           assert pair else missing-operand
                                                                                            assert count else bad-count

; TCALL n   ((f . e') a1 … an . _) _ _ d  →  NIL ((a1 … an) . e') f d
.opcode 98 tail-call
tail-call:      see(car), read(t), car -> z                 call callee jump enter          assert pair else missing-operand
                                                                                            assert count else bad-count

; With the closure in hand: takes Z arguments, and leaves its code in X and its new environment in Y.
callee:         car -> t, cdr -> y                          call cut                        assert top else too-few-values
                                                                                            assert closure else not-a-closure
                cons(z, y) -> y, t -> x                     return

; BIND n   (a1 … an . s) e c d  →  s ((a1 … an) . e) c d
.opcode 99 bind
bind:           see(car), fetch(cdr), car -> z              call gather                     assert pair else missing-operand
                                                                                            assert count else bad-count
                cons(z, e) -> e                             jump pop

; FILL n   (a1 … an . s) e c d  →  s e c d,  with (a1 … an) as the car of e
.opcode 100 fill
fill:           see(car), read(e), car -> z, cdr -> c                                       assert pair else missing-operand
                                                                                            assert count else bad-count
                                                            call gather                     assert pair else no-dummy-frame
                set-car(e, z)
                fetch(c)                                    jump pop

; UNBIND   s (_ . e) c d  →  s e c d
.opcode 101 unbind
unbind:         read(e)
                cdr -> e                                    dispatch                        assert pair else no-such-frame

; Puts the whole stack in S, and runs on.
gather:         t -> x, empty -> t                          empty?(t) cut
                cons(x, s) -> s

; Takes the first Z cells off S, and leaves them in Z as a list.
cut:            read(s)                                     zero?(z) cut-nothing
cut-walk:       read(cdr), at -> x, dec(z) -> z             many?(z) cut-walk               assert pair else too-few-values
                set-cdr(x, nil), s -> z, at -> s            return
cut-nothing:    nil -> z                                    return
