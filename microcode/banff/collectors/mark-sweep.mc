; Mark and sweep (McCarthy, 1960), with the free cells kept as runs. No cell moves, and every one can be used.
;
;        0   3        FREE    TOP     BASE                                    NUM
;        │   │ in use  ├► free │ live │ run │ live │ run │ live │    run      │ mailbox
;                                       └─────────►  └─────────►
;
; The chip takes new cells at FREE, one after another. So the sweep chains the runs of dead cells from BASE, the lowest first,
; and each run's first cell holds (its end . the next run). When FREE comes to TOP, the chip calls next-run.
; LIMIT is where FREE would end if all the runs lay side by side. So a dispatch finds room short only when all of them are.

.chip banff
.collector mark-sweep
.free range free top
.free runs base
.stress limit 0
.pointer scan

; Start-up calls this with the last cell that was loaded in X.
prepare:        inc(x) -> free, num -> top, num -> limit, 0 -> base     return

; This breaks into an instruction, so it ends with the same cell in hand.
next-run:       read(base), at -> w, base -> free, sub(limit, free) -> limit
                read(w), car -> top, cdr -> base, add(limit, free) -> limit     return

.phase mark
collect:        t -> x, nil -> y                            call mark                       .collects
                s -> x                                      call mark
                e -> x                                      call mark
                c -> x                                      call mark
                d -> x                                      call mark

; The sweep goes down, and a mark on cell 2 ends the last run. Writing a live cell's cdr clears its mark.
.phase sweep
                leave(2, nil), dec(num) -> scan
                3 -> limit, nil -> base
sweep:          read(scan), inc(scan) -> top
                dec(scan) -> x                              unmarked? sweep-dead
                set-cdr(scan, cdr), x -> scan               reached?(x, 2) sweep
                3 -> free, 3 -> top                         return

; One clock for each dead cell. SCAN stops on the live one under them.
sweep-dead:     read(x), dec(x) -> x, at -> scan            unmarked? sweep-dead
                inc(scan) -> free
                write(free, top, base), free -> base, sub(top, free) -> x
                add(limit, x) -> limit                      jump sweep

.include "mark.mc"
