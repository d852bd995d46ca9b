; Henderson's instructions for variables, functions and branches.

; LD (i . j)   s e c d  →  (x . s) e c d,  where x is item j of frame i of e
.opcode 1 ld
ld:             read(car)                                                                   assert pair else missing-operand
                see(car, cdr), read(e), car -> x, cdr -> y  zero?(car) ld-frame             assert pair else bad-index
                                                                                            assert count else bad-index
ld-frames:      read(cdr), dec(x) -> x                      many?(x) ld-frames              assert pair else no-such-frame
ld-frame:       read(car)                                   zero?(y) ld-item                assert pair else no-such-frame
                                                                                            assert natural else bad-index
ld-items:       read(cdr), dec(y) -> y                      many?(y) ld-items               assert pair else no-such-item
ld-item:        fetch(rest), car -> t, t -> x               empty?(t) next jump spill       assert pair else no-such-item

; LDC x   s e c d  →  (x . s) e c d
.opcode 2 ldc
ldc:            fetch(cdr), car -> t, t -> x                empty?(t) next jump spill       assert pair else missing-operand

; LDF f   s e c d  →  ((f . e) . s) e c d
.opcode 3 ldf
ldf:            fetch(cdr), car -> y, t -> x                                                assert pair else missing-operand
                cons(y, e) -> t                             empty?(t) next jump spill

; AP   ((f . e') v . s) e c d  →  NIL (v . e') f (s e c . d).  The stack's cell for v becomes the new E.
.opcode 4 ap
ap:             read(t)                                                                     assert top else too-few-values
                read(s), car -> x, cdr -> y                                                 assert closure else not-a-closure
                set-cdr(s, y), s -> y, cdr -> s                                             assert pair else too-few-values

; Saves S, E and C, and runs the code X in the environment Y.
save:           cons(c, d) -> z
                cons(e, z) -> z
                cons(s, z) -> d                                                             note call-frame
enter:          fetch(x), empty -> t, nil -> s, y -> e      jump next

; RTN   (x . _) _ _ (s e c . d)  →  (x . s) e c d
.opcode 5 rtn
rtn:            read(d)                                                                     assert call-frame else no-call
                                                                                            assert top else too-few-values
                read(cdr), car -> s

; With (e c . d) in hand: puts those in E, C and D.
restore:        read(cdr), car -> e
resume:         fetch(car), cdr -> d                        jump next

; DUM   s e c d  →  s (NIL . e) c d
.opcode 6 dum
dum:            cons(nil, e) -> e                           jump next

; RAP   ((f . e') v . s) (_ . e) c d  →  NIL e' f (s e c . d),  with v as the car of e'
.opcode 7 rap
rap:            read(e)
                read(t), cdr -> e                                                           assert pair else no-dummy-frame
                                                                                            assert top else too-few-values
                read(s), car -> x, cdr -> y                                                 assert closure else not-a-closure
                read(y), car -> z, cdr -> s                                                 assert pair else too-few-values
                set-car(y, z)                               jump save                       assert pair else no-dummy-frame

; SEL t f   (x . s) e c d  →  s e t (c . d) if x is T,  else s e f (c . d)
.opcode 8 sel
sel:            see(t), read(cdr), car -> x                 true?(t) sel-true               assert pair else missing-operand
                cons(cdr, d) -> d, car -> x                 jump branch                     assert pair else missing-operand
                                                                                            assert top else too-few-values
                                                                                            note branch-frame
sel-true:       cons(cdr, d) -> d                                                           assert pair else missing-operand
                                                                                            note branch-frame

; Drops the top of the stack, and goes on with the code X.
branch:         fetch(x), empty -> t                        nil?(s) next jump pop

; JOIN   s e _ (c . d)  →  s e c d
.opcode 9 join
join:           read(d)                                     jump resume                     assert branch-frame else no-branch

; STOP   puts the top of the stack in the mailbox
.opcode 21 stop
stop:           write(num, nil, t)                          jump idle                       assert top else too-few-values
