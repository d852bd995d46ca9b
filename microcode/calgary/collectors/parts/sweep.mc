; Marks from the roots, then sweeps from NUM − 1 down to 0, and leaves the cells with no mark on the list at FREE.
.phase mark
collect:
.include "roots.mc"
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
