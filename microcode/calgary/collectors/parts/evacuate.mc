; Turns the address in Y2 into that of the cell's copy, which it makes at FREE if there is none yet. Cells below BASE stay.
; A cell that has been copied is left with the field bit, and the copy's address in its cdr.

forward:        y2    -> mar    below? forward-stays
                mem   -> arg    field? forward-copied
                free  -> mar
                arg   -> mem                    .moves y2
                y2    -> mar
                free  -> arg
                set-field -> mem
                inc   -> free
forward-copied: arg   -> y2     return
forward-stays:                  return
