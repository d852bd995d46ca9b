; Brings every pointer up to date: those in the roots, and those in the cells from SCAN up to FREE.
; It needs forward, which turns an old address in Y2 into the new one, and may add cells at FREE. It ends at relocated.

relocate:       s     -> y2     call forward
                y2    -> s
                e     -> y2     call forward
                y2    -> e
                c     -> y2     call forward
                y2    -> c
                d     -> y2     call forward
                y2    -> d
                x1    -> y2     call forward
                y2    -> x1
                x2    -> y2     call forward
                y2    -> x2

relocate-next:  scan  -> arg
                free            eq? relocated
                arg   -> mar
                inc   -> scan

; Both fields of the cell at MAR, which waits in Y1.
relocate-cell:  mem   -> car    atom? relocate-next
                mar   -> y1
                car   -> y2     call forward
                y1    -> mar
                mem   -> arg
                replace-car -> mem
                arg   -> y2     call forward
                y1    -> mar
                mem   -> arg
                replace-cdr -> mem  jump relocate-next
