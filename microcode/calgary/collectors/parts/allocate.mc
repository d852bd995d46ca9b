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

.include "sweep.mc"
