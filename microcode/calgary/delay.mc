; Delayed evaluation. A recipe is a capsule, until UPD overwrites it with its value.

; LDE f   s e c d  →  (recipe of f and e . s) e c d
.opcode 22 capture

; AP0   (recipe of f and e' . s) e c d  →  NIL e' f ((recipe . s) e c . d);  any other value stays
.opcode 24 ap0
ap0:                            call top
                mem             capsule? ap0-run
                                jump advance
ap0-run:                        call save-c-and-e
run-recipe:     s     -> x1     call cons
                mar   -> d      call top        note recipe-frame
                mem   -> car
                mem   -> e
                car   -> c
                nil   -> s      jump next

; UPD   (x . _) _ _ ((recipe . s) e c . d)  →  (recipe . s) e c d,  and the recipe's cell takes the word of x
.opcode 23 upd
upd:            d     -> mar
                mem   -> y1     call top        assert recipe-frame else no-recipe
                mem   -> arg    capsule? upd-recipe
upd-overwrite:  d     -> mar
                mem   -> car
                car   -> s      call top
                                call barrier    .if barrier

; Under some collectors the cell's mark says that it is in use, so it keeps its own.
                mem             mark? upd-marked
                clear-mark -> mem   jump restore
upd-marked:     set-mark -> mem jump restore

; A copy of a recipe would do its work a second time. So it is forced first, and returns to this UPD.
upd-recipe:     d     -> x2
                c     -> x1     call save-x1-and-e
                                jump run-recipe
