; Marking by pointer reversal (Deutsch, Schorr and Waite), and then compacting with two fingers (Edwards, in Saunders, 1964).
;
;        0   3    FREE ─►                      ◄─ SCAN          NUM = LIMIT
;        │   │ live  │ hole  live  hole  hole  live │ moved, dead │ mailbox
;                       ▲                        │
;                       └────────────────────────┘
;
; Live cells from the top fill the holes at the bottom, until the fingers meet. A last pass over the live cells corrects each pointer
; to one that moved. It is slower than copying, since it visits every cell, but all of memory can be used.

.chip banff
.collector compacting
.free range free limit
.pointer scan

; Start-up calls this with the last cell that was loaded in X.
prepare:        inc(x) -> free, num -> limit                return

.phase mark
collect:        t -> x, nil -> y                            call mark                       .collects
                s -> x                                      call mark
                e -> x                                      call mark
                c -> x                                      call mark
                d -> x                                      call mark

; Every cell above SCAN has been looked at. One that moved has a pointer to its new place in its cdr.
.phase compact
                dec(free) -> scan, 3 -> free
compact-up:     read(free)                                  below?(scan, free) compact-done
                read(scan)                                  unmarked? compact-down
                inc(free) -> free                           jump compact-up
compact-down:   dec(scan) -> x                              marked? compact-move
                read(x), x -> scan                          below?(free, x) compact-down jump compact-up
compact-move:   copy -> z, x -> scan, scan -> x                                             .moves scan
                set-cdr(x, z)                               jump compact-up

; Writing each cell's cdr clears its mark.
.phase relocate
compact-done:   3 -> scan
.include "relocate.mc"
relocated:                                                  return

forward:        x -> z                                      pointer?(x) forward-cell return
forward-cell:   read(x)                                     reached?(x, free) forward-moved return
forward-moved:  cdr -> z                                    return

; Marks every cell that X reaches. Y is the cell that it was reached from, or NIL at the top. The way back runs through
; the cells themselves: in the car of one that is only marked, and in the cdr of one that is turned.
.phase mark
mark:           read(x)                                     atom?(x) mark-retreat
                                                            marked? mark-retreat
                mark(x, y, cdr), x -> y, car -> x           jump mark
mark-retreat:   read(y)                                     pointer?(y) mark-parent return
mark-parent:                                                turned? mark-leave
                turn(y, x, car), cdr -> x                   jump mark
mark-leave:     mark(y, car, x), y -> x, cdr -> y           jump mark-retreat
