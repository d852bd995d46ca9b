; No collector at all: the baseline, and the smallest file that can be one.
;
;        0                   FREE                            NUM
;        │ in use, or garbage  ├►  never used                 │ mailbox
;
; Each allocation takes the cell at FREE. When that comes to LIMIT, the run is over.

.chip calgary
.collector none
.free range free limit

; Start-up calls this with MAR on the mailbox, whose car is the last cell that was loaded.
prepare:        mem   -> car
                car   -> arg
                inc   -> free
                num   -> limit  return

; Makes the pair (X1 . X2), and leaves its address in MAR.
cons:           free  -> arg    full? error
                arg   -> mar                    .allocates free
                inc   -> free
                cons  -> mem    return

; Puts the word in BUF1 in a new cell, and leaves its address in MAR.
box:            free  -> arg    full? error
                arg   -> mar                    .allocates free
                inc   -> free
                buf1  -> mem    return
