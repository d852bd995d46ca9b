; The instructions of Oxford LispKit. They are laid over any microprogram that has extensions.mc, when it runs such a program.
;
; The mailbox is the port. The chip waits at a row that says .port, and the terminal looks in the mailbox, answers there,
; and presses the button. A token is an atom, a recipe, or a pair whose cdr is NIL for (, T for ) and F for a dot.

.chip calgary

; ADD takes what is not a number as 0.
.opcode 15 ox-add
ox-add:         s     -> mar
                mem   -> mar                    assert pair else too-few-values
                mem   -> car                    assert pair else too-few-values
                car   -> mar    call ox-number
                add(nil) -> buf1  call top
                                call ox-number
                add(buf1) -> buf1  jump t-number  assert fits else overflow

; Puts the word at MAR in ARG, or 0 if that is no number. Only a number is equal to itself plus 0.
ox-number:      mem   -> arg
                clear-mark -> arg
                add(nil) -> buf2
                buf2            eq? ox-number-done
                nil   -> arg
ox-number-done:                 return

; STOP   (((f . e') . v) . s) e c d  →  NIL (v . e') f (s e c . d),  where c starts at this STOP;  with an atom, it halts
.opcode 21 ox-stop
ox-stop:                        call top
                mem             atom? ox-halt
                mem   -> car                    assert pair else not-a-pair
                car   -> mar
                mem                             assert closure else not-a-call
                d     -> x2
                c     -> x1     call save-x1-and-e
                s     -> mar
                mem   -> x1     call cons
                mar   -> d      call top        note call-frame
                mem   -> x1
                mem   -> car
                car   -> mar
                mem   -> x2
                mem   -> car
                car   -> c      call cons
                mar   -> e
                nil   -> s      jump next
ox-halt:                        button? idle    .port halt
                                jump ox-halt

; UPD copies any cell, a recipe too.
.opcode 23 ox-upd
ox-upd:         d     -> mar
                mem   -> y1     call top        assert recipe-frame else no-recipe
                mem   -> arg    jump upd-overwrite

; BOOT   ((f . e') . _) _ _ _  →  NIL e' f NIL
.opcode 102 ox-boot
ox-boot:                        call top
                mem   -> car                    assert closure else not-a-closure
                mem   -> e
                car   -> c
                nil   -> d
                nil   -> s      jump next

; PRINT
.opcode 26 ox-print
ox-print:                       call ox-write
                                jump advance

; IMPLODE and EXPLODE print their operand to the terminal, which keeps the symbols' names, and read its answer. MORE only reads one.
.opcode 27 ox-implode
.opcode 28 ox-explode
.opcode 103 ox-more
ox-implode:                     button? ox-convert  .port implode
                                jump ox-implode
ox-explode:                     button? ox-convert  .port explode
                                jump ox-explode
ox-more:                        button? ox-read  .port more
                                jump ox-more
ox-convert:                     call ox-write

; READ. S gathers the items of the innermost open list. Each ( saves S on D, so the top of D says what is awaited:
; T the whole expression, F the tail after a dot, and anything else an item.
.opcode 25 ox-read
ox-read:        true  -> x1
ox-read-save:   d     -> x2     call cons
                mar   -> d                      note branch-frame
ox-read-next:                   call ox-get
                mem   -> arg    atom? ox-read-atom
                arg             nil? ox-read-open
                d     -> mar
                mem   -> car
                car             nil? ox-read-mark
                car   -> mar
                mem             atom? ox-read-name
ox-read-mark:   nil   -> x2
                dec             zero? ox-read-close
                s               nil? ox-read-name
                false -> x1     jump ox-read-save
ox-read-open:   s     -> x1
                nil   -> s      jump ox-read-save

; A ) or a dot that is out of place is a symbol.
ox-read-name:                   button? ox-read-named  .port name
                                jump ox-read-name
ox-read-named:  num   -> mar
                mem   -> arg
ox-read-atom:   clear-mark -> buf1  call box
                mar   -> x1

; X1 is a whole expression.
ox-read-value:  d     -> mar
                mem   -> car
                car   -> arg
                false           eq? ox-read-tail
                s     -> x2     call cons
                mar   -> s
                d     -> mar
                mem   -> car
                car   -> arg
                true            eq? ox-read-done
                                jump ox-read-next
ox-read-done:   mem   -> d      jump advance
ox-read-tail:   mem   -> d
                x1    -> x2     call ox-get

; Puts the items on S in front of X2.
ox-read-close:  s     -> mar    nil? ox-read-closed
                mem   -> car
                mem   -> s
                car   -> x1     call cons
                mar   -> x2     jump ox-read-close
ox-read-closed: x2    -> x1
                d     -> mar
                mem   -> car
                mem   -> d
                car   -> s      jump ox-read-value

; Pops a value and prints it. Meanwhile the rest of S waits on D, and S has a pair for each open list, whose cdr is still to print.
ox-write:       s     -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> x1
                car   -> s
                d     -> x2     call cons
                mar   -> d                      note branch-frame
                s     -> x1
                nil   -> s
ox-write-value: x1    -> mar
                mem   -> arg    atom? ox-write-token
                mem             capsule? ox-write-token
                nil   -> arg    call ox-put
ox-write-pair:  s     -> x2     call cons
                mar   -> s
                x1    -> mar
                mem   -> car
                car   -> x1     jump ox-write-value
ox-write-close: true  -> arg
ox-write-token:                 call ox-put
                s     -> mar    nil? ox-write-done
                mem   -> car
                mem   -> s
                car   -> mar
                mem   -> x1
                x1    -> mar
                mem   -> arg    capsule? ox-write-dot
                mem             atom? ox-write-end
                                jump ox-write-pair
ox-write-end:   clear-mark -> buf2
                nil   -> mar
                mem   -> arg
                clear-mark -> arg
                buf2            eq? ox-write-close
ox-write-dot:   false -> arg    call ox-put
                x1    -> mar
                mem   -> arg    call ox-put
                                jump ox-write-close
ox-write-done:  d     -> mar
                mem   -> car
                mem   -> d
                car   -> s      return

; Sends the token in ARG.
ox-put:         num   -> mar
                clear-mark -> mem
ox-put-wait:                    button? ox-got  .port put
                                jump ox-put-wait

; Leaves MAR on the next token.
ox-get:                         button? ox-got  .port get
                                jump ox-get
ox-got:         num   -> mar    return
