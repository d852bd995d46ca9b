; Moves the marked cells below FREE down into the holes, and leaves FREE above the last of them. It ends at compact-done.
; Every cell above SCAN has been looked at. One that moved has a pointer to its new place in its cdr.
                dec(free) -> scan, 3 -> free
compact-up:     read(free)                                  below?(scan, free) compact-done
                read(scan)                                  unmarked? compact-down
                inc(free) -> free                           jump compact-up
compact-down:   dec(scan) -> x                              marked? compact-move
                read(x), x -> scan                          below?(free, x) compact-down jump compact-up
compact-move:   copy -> z, x -> scan, scan -> x                                             .moves scan
                set-cdr(x, z)                               jump compact-up
