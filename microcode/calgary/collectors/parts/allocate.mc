; Allocation, and the collection that it starts when the free list is empty.

; Makes the pair (X1 . X2), and leaves its address in MAR.
cons:           free            nil? cons-collect
cons-take:      free  -> mar                    .allocates free
                mem   -> free
                cons  -> mem    return
.phase mark
cons-collect:                   call collect    .collects
.phase sweep
                free            nil? error
                                jump cons-take

; Puts the word in BUF1 in a new cell, and leaves its address in MAR.
.phase mutator
box:            free            nil? box-collect
box-take:       free  -> mar                    .allocates free
                mem   -> free
                buf1  -> mem    return
.phase mark
box-collect:                    call collect    .collects
.phase sweep
                free            nil? error
                                jump box-take

; Marks from the nine roots, then sweeps from NUM − 1 down to 0.
.phase mark
collect:        s     -> root   call mark
                e     -> root   call mark
                c     -> root   call mark
                d     -> root   call mark
                x1    -> root   call mark
                x2    -> root   call mark
                nil   -> root   call mark
                true  -> root   call mark
                false -> root   call mark
                nil   -> free
.phase sweep
                num   -> y1

; Y1 is the cell that was swept last.
sweep:          y1    -> arg    nil? sweep-done
                dec   -> mar
                mar   -> y1
                mem   -> arg    mark? sweep-live
                free  -> mem
                mar   -> free   jump sweep
sweep-live:     clear-mark -> mem   jump sweep
sweep-done:                     return
