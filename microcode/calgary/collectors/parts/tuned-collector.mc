; Allocation with a lazy sweep. There is no free list: FREE moves down through memory, takes each cell
; that has no mark, and clears the mark of each that has. At the bottom, the collector marks afresh.

; Makes the pair (X1 . X2), and leaves its address in MAR.
cons:           free  -> arg
                dec   -> free
                free  -> mar
                mem   -> arg    mark? cons-skip
cons-put:       cons  -> mem    return          .allocates mar
.lazy-sweep
cons-skip:                      call sweep
                                jump cons-put
.end

; Puts the word in BUF1 in a new cell, and leaves its address in MAR.
box:            free  -> arg
                dec   -> free
                free  -> mar
                mem   -> arg    mark? box-skip
box-put:        buf1  -> mem    return          .allocates mar
.lazy-sweep
box-skip:                       call sweep
                                jump box-put

; With MAR on a marked cell and its word in ARG: goes down to a cell with no mark.
sweep:          clear-mark -> mem   field? sweep-fence
                mar   -> arg    nil? sweep-bottom
                dec   -> mar
                mem   -> arg    mark? sweep
                mar   -> free   return
sweep-fence:    nil   -> mem
sweep-bottom:   nil   -> free
                free            nil? collect

; The same walk after a collection. To get to the bottom now means that every cell is live.
sweep-afresh:   free  -> arg
sweep-down:     dec   -> mar
                mem   -> arg    mark? sweep-live
                mar   -> free   return
sweep-live:     clear-mark -> mem
                mar   -> arg    nil? sweep-full
                                jump sweep-down
sweep-full:     nil   -> free   jump error
.end

.phase mark
collect:        nil   -> y2                     .collects
                s     -> mar    call mark
                e     -> mar    call mark
                c     -> mar    call mark
                d     -> mar    call mark
                x1    -> mar    call mark
                x2    -> mar    call mark
                nil   -> mar    call mark
                true  -> mar    call mark
                false -> mar    call mark
                num   -> free   jump sweep-afresh

; Pointer reversal, as in mark.mc. MAR is the cell in hand, and Y2 the pair it was reached from.
; A word is edited in ARG, and written once for each visit.
mark:           mem   -> arg    mark? mark-retreat
                set-mark -> arg atom? mark-atom
                replace-car -> mem
                arg   -> car
                mar   -> y2
                car   -> mar    jump mark
mark-atom:      arg   -> mem
mark-retreat:   y2    -> parent nil? mark-done
                mar   -> y2
                parent -> mar
                mem   -> arg    field? mark-leave
                arg   -> car
                replace-car -> arg
                set-field -> arg
                car   -> y2
                replace-cdr -> mem
                mar   -> y2
                arg   -> mar    jump mark
mark-leave:     clear-field -> arg
                replace-cdr -> mem
                arg   -> y2     jump mark-retreat
mark-done:                      return
