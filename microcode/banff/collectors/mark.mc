; Marks every cell that X reaches. Y is the cell that it was reached from, or NIL at the top. The way back runs through
; the cells themselves: in the car of one that is only marked, and in the cdr of one that is turned.
.phase mark
mark:           read(x)                                     atom?(x) mark-retreat
                                                            marked? mark-retreat
                mark(x, y, cdr), x -> y, car -> x           jump mark
mark-retreat:   read(y)                                     pointer?(y) mark-parent return
mark-parent:                                                turned? mark-leave
                turn(y, x, car), cdr -> x                   jump mark
mark-leave:     mark(y, car, x), y -> x, cdr -> y           jump mark-retreat
