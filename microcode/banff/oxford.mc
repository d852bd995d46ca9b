; The instructions of Oxford LispKit. They are laid over the microprogram when it runs such a program.
;
; The mailbox is the port. The chip waits at a row that says .port, and the terminal looks in the mailbox, answers there,
; and presses the button. A token is an atom, a recipe, or a pair whose cdr is NIL for (, T for ) and F for a dot.

.chip banff

; ADD takes what is not a number as 0.
.opcode 15 ox-add
ox-add:         see(t), read(s), t -> y                     number?(t) ox-add-second        assert top else too-few-values
                0 -> y
ox-add-second:  see(car), car -> x                          number?(car) ox-add-both        assert pair else too-few-values
                0 -> x
ox-add-both:    add(x, y) -> t, cdr -> s                    dispatch                        assert fits else overflow

; STOP   (((f . e') . v) . s) e c d  →  NIL (v . e') f (s e c . d),  where c starts at this STOP;  with an atom, it halts
.opcode 21 ox-stop
ox-stop:        see(t), read(t)                             atom?(t) ox-halt                assert top else too-few-values
                read(car), cdr -> z, here -> c                                              assert pair else not-a-pair
                cons(z, cdr) -> y, car -> x                                                 assert closure else not-a-call
                cons(c, d) -> z
                cons(e, z) -> z
                cons(s, z) -> d                             jump enter                      note call-frame
ox-halt:                                                    button? idle jump ox-halt       .port halt

; UPD copies any cell, a recipe too.
.opcode 23 ox-upd
ox-upd:         read(d)                                                                     assert recipe-frame else no-recipe
                                                                                            assert top else too-few-values
                read(car), cdr -> d
                read(t), car -> z, cdr -> s                 atom?(t) upd-atom
                store(z, car, cdr), z -> t                  jump upd-return

; BOOT   ((f . e') . _) _ _ _  →  NIL e' f NIL
.opcode 102 ox-boot
ox-boot:        read(t), nil -> d                                                           assert top else too-few-values
                car -> x, cdr -> y                          jump enter                      assert closure else not-a-closure

; PRINT
.opcode 26 ox-print
ox-print:                                                   call ox-write
                fetch(c)                                    jump pop

; IMPLODE and EXPLODE print their operand to the terminal, which keeps the symbols' names, and read its answer. MORE only reads one.
.opcode 27 ox-implode
ox-implode:     nop
ox-implode-wait:
                                                            button? ox-convert jump ox-implode-wait  .port implode
.opcode 28 ox-explode
ox-explode:     nop
ox-explode-wait:
                                                            button? ox-convert jump ox-explode-wait  .port explode
.opcode 103 ox-more
ox-more:        nop
ox-more-wait:                                               button? ox-read jump ox-more-wait  .port more
ox-convert:                                                 call ox-write

; READ. S gathers the items of the innermost open list. Each ( saves S on D, so the top of D says what is awaited:
; T the whole expression, F the tail after a dot, and anything else an item.
.opcode 25 ox-read
ox-read:        t -> x, true -> t                           empty?(t) ox-read-save
                cons(x, s) -> s
ox-read-save:   cons(t, d) -> d                                                             note branch-frame
ox-read-next:                                               call ox-room
                                                            call ox-get
                read(d), value -> t, cdr -> y
                car -> x                                    atom?(t) ox-read-value
                s -> t                                      nil?(y) ox-read-open
                nil -> t                                    nil?(x) ox-read-mark
                                                            atom?(x) ox-read-name
ox-read-mark:                                               true?(y) ox-read-close
                false -> t                                  pointer?(s) ox-read-save

; A ) or a dot that is out of place is a symbol.
ox-read-name:                                               button? ox-read-named jump ox-read-name  .port name
ox-read-named:  read(num)
                read(d), car -> t

; T is a whole expression, and the top of D is in hand.
ox-read-value:  eq(car, false) -> x, cdr -> z               true?(car) ox-read-done
                                                            true?(x) ox-read-tail
                cons(t, s) -> s                             jump ox-read-next
ox-read-done:   fetch(c), z -> d                            jump next
ox-read-open:   nil -> s                                    jump ox-read-save
ox-read-tail:   z -> d                                      call ox-get

; Puts the items on S in front of T.
ox-read-close:  read(d)                                     nil?(s) ox-read-closed
                                                            call ox-room
                read(s)
                cons(car, t) -> t, cdr -> s                 jump ox-read-close
ox-read-closed: read(cdr), car -> s, cdr -> d               jump ox-read-value

; Prints T, and leaves the rest of the stack in S. Meanwhile that waits on D, and S has what is left of each open list.
ox-write:       cons(s, d) -> d, nil -> s                                                   assert top else too-few-values
                                                                                            note branch-frame
ox-write-value: read(t)                                     atom?(t) ox-write-atom
                value -> x                                  capsule? ox-write-recipe
                x -> t                                      atom?(x) ox-write-atom
                write(num, nil, nil)                        call ox-put
ox-write-pair:                                              call ox-room
                read(t)
                cons(cdr, s) -> s, car -> t                 jump ox-write-value
ox-write-recipe:
                store(num, nil, nil)                        call ox-put jump ox-write-rest
ox-write-atom:  box(num, t)                                 call ox-put
ox-write-rest:  read(s)                                     nil?(s) ox-write-done
                read(car), car -> t, cdr -> s               atom?(car) ox-write-end
                value -> x                                  capsule? ox-write-dot
                x -> t                                      pointer?(x) ox-write-pair
ox-write-end:                                               nil?(t) ox-write-close
ox-write-dot:   write(num, nil, false)                      call ox-put
                                                            call ox-room
                cons(nil, s) -> s                           jump ox-write-value
ox-write-close: write(num, nil, true)                       call ox-put jump ox-write-rest
ox-write-done:  read(d)
                car -> s, cdr -> d, empty -> t              return

; READ and PRINT can take any number of cells.
ox-room:                                                    full? ox-room-collect return
ox-room-collect:
                                                            call collect
                                                            full? error return

; Sends the token in the mailbox, or takes the next in hand.
ox-put:                                                     button? ox-got jump ox-put      .port put
ox-get:                                                     button? ox-got jump ox-get      .port get
ox-got:         read(num)                                   return
