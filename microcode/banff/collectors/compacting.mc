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

.phase compact
.include "two-fingers.mc"

; Writing each cell's cdr clears its mark.
.phase relocate
compact-done:   3 -> scan
.include "relocate.mc"
relocated:                                                  return

forward:        x -> z                                      pointer?(x) forward-cell return
forward-cell:   read(x)                                     reached?(x, free) forward-moved return
forward-moved:  cdr -> z                                    return

.include "mark.mc"
