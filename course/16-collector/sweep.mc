.chip calgary
.collector mine
.free list free

; Makes the pair (X1 . X2), and leaves its address in MAR.
cons:           free            nil? cons-collect
cons-take:      free  -> mar                    .allocates free
                mem   -> free
                cons  -> mem    return

; Puts the word in BUF1 in a new cell, and leaves its address in MAR.
box:            free            nil? box-collect
box-take:       free  -> mar                    .allocates free
                mem   -> free
                buf1  -> mem    return

.phase mark
cons-collect:                   call collect    .collects
                free            nil? error
                                jump cons-take
box-collect:                    call collect    .collects
                free            nil? error
                                jump box-take

; Marks all that the roots reach.
.include "mark.mc"
collect:
.include "roots.mc"

.phase sweep
                nil   -> free
                                return          ; yours
