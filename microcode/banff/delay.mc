; Delayed evaluation. A recipe is a capsule, until UPD makes it a pair or a box. What points to it keeps the recipe's tag.

; LDE f   s e c d  →  (recipe of f and e . s) e c d
.opcode 22 capture
capture:        fetch(cdr), car -> y, t -> x                                                assert pair else missing-operand
                capsule(y, e) -> t                          empty?(t) next jump spill

; AP0   (recipe of f and e' . s) e c d  →  NIL e' f ((recipe . s) e c . d);  any other value stays
.opcode 24 ap0
ap0:                                                        recipe?(t) ap0-look dispatch    assert top else too-few-values
ap0-look:       read(t)
                car -> x, cdr -> y, value -> z              capsule? force
                z -> t                                      dispatch

; Runs the recipe T, whose code is X and whose environment is Y.
force:          cons(t, s) -> s
                cons(c, d) -> z
                cons(e, z) -> z
                cons(s, z) -> d                             jump enter                      note recipe-frame

; UPD   (x . _) _ _ ((recipe . s) e c . d)  →  (recipe . s) e c d,  and the recipe's cell becomes x
.opcode 23 upd
upd:            read(t), t -> z                             atom?(t) upd-frame              assert recipe-frame else no-recipe
                                                                                            assert top else too-few-values
                car -> x, cdr -> y, value -> z              capsule? upd-recipe
upd-frame:      read(d), z -> t
                read(car), cdr -> d
                car -> z, cdr -> s                          atom?(t) upd-atom
                write(z, x, y), z -> t                      jump upd-return
upd-atom:       box(z, t)
upd-return:     read(d)                                     jump restore

; A copy of a recipe would do its work a second time. So it is forced first, and returns to this UPD.
upd-recipe:     here -> c                                   jump force
