; Brings every pointer up to date: those in the roots, and those in the cells from SCAN up to FREE.
; It needs forward, which leaves in Z what X has become, and may add cells at FREE. It ends at relocated.

relocate:       t -> x                                      call forward
                z -> t, s -> x                              call forward
                z -> s, e -> x                              call forward
                z -> e, c -> x                              call forward
                z -> c, d -> x                              call forward
                z -> d

relocate-next:  read(scan)                                  reached?(scan, free) relocated
                cdr -> x, car -> y                          call forward
                set-cdr(scan, z), inc(scan) -> scan, scan -> z  atom?(y) relocate-next

; A car is written with the cell's kind, so the cell must be read again for that.
                y -> x, z -> y                              call forward
                read(y)
                store(y, z, cdr)                            jump relocate-next
