; Moves the marked cells to the bottom of memory, and clears their marks. One finger, FREE, goes up to a hole. The other,
; ROOT, comes down to a live cell. That moves into the hole, and leaves the field bit and its new address behind.
; It runs on with FREE where the fingers met, every cell that moved at or above BASE, and SCAN at 0.

compact:        nil   -> free
                num   -> root
compact-up:     free  -> arg
                root            eq? compact-done
                arg   -> mar
                inc   -> base
                mem   -> arg    mark? compact-keep

; The second finger may come down as far as BASE, just above the hole.
                root  -> arg
compact-down:   dec   -> mar    below? compact-done
                mem             mark? compact-move
                mar   -> arg    jump compact-down

compact-move:   mem   -> arg
                mar   -> root
                free  -> mar
                clear-mark -> mem               .moves root
                root  -> mar
                free  -> arg
                set-field -> mem
                base  -> free   jump compact-up

compact-keep:   clear-mark -> mem
                base  -> free   jump compact-up

compact-done:   nil   -> scan
