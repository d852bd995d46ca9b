; Marks every cell that ROOT reaches, by pointer reversal (Deutsch, Schorr and Waite), so it needs no stack.
;
; ROOT is the cell in hand, and PARENT the pair it was reached from, or NIL at the top. The way back
; runs through the pairs themselves: in the car while the field bit is clear, in the cdr once it is set.
; Each edit of a pair reads its word, changes one field, and writes it back.

.phase mark
mark:           nil   -> parent
mark-visit:     root  -> mar
                mem   -> arg    mark? mark-retreat
                set-mark -> buf2
                buf2  -> mem    atom? mark-retreat

; First visit to a pair: turn its car round, and go down it.
                parent -> y2
                root  -> mar
                mem   -> arg
                arg   -> car
                replace-car -> buf2
                buf2  -> mem
                root  -> parent
                car   -> root   jump mark-visit

mark-retreat:   parent          nil? mark-done
                parent -> mar
                mem             field? mark-leave

; Second visit: put the car back, turn the cdr round, and go down that.
                root  -> y2
                mem   -> arg
                arg   -> car
                replace-car -> buf2
                buf2  -> mem
                car   -> y2
                parent -> mar
                mem   -> arg
                arg   -> root
                replace-cdr -> buf2
                buf2  -> mem
                parent -> mar
                mem   -> arg
                set-field -> buf2
                buf2  -> mem    jump mark-visit

; Third visit: put the cdr back, and go up.
mark-leave:     root  -> y2
                parent -> root
                mem   -> arg
                arg   -> parent
                replace-cdr -> buf2
                buf2  -> mem
                root  -> mar
                mem   -> arg
                clear-field -> buf2
                buf2  -> mem    jump mark-retreat

mark-done:                      return
