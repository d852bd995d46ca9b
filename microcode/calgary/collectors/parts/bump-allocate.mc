; Allocation from a run of free cells, which goes from FREE up to LIMIT.

; With none left, collect must make some. These rows are in the phase of the file that includes them.
cons-collect:                   call collect
                free  -> arg    full? error
                                jump cons-take
box-collect:                    call collect
                free  -> arg    full? error
                                jump box-take

.phase mutator

; Makes the pair (X1 . X2), and leaves its address in MAR.
cons:           free  -> arg    full? cons-collect
cons-take:      arg   -> mar                    .allocates free
                inc   -> free
                cons  -> mem    return

; Puts the word in BUF1 in a new cell, and leaves its address in MAR.
box:            free  -> arg    full? box-collect
box-take:       arg   -> mar                    .allocates free
                inc   -> free
                buf1  -> mem    return
