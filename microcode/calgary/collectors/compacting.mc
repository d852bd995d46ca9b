; Marking, and then compacting with two fingers (Edwards, in Saunders, 1964).
;
;        0        FREE ─►                      ◄─ ROOT          NUM
;        │ live live │ hole  live  hole  hole  live │ moved, dead │ mailbox
;                       ▲                        │
;                       └────────────────────────┘
;
; Live cells from the top fill the holes at the bottom, until the fingers meet. A last pass over the live cells corrects each pointer
; to one that moved. So allocation is as cheap as under copying, and all of memory can be used. Like a sweep, it visits every cell.

.chip calgary
.collector compacting
.free range free limit
.pointer root scan

; Start-up calls this with MAR on the mailbox, whose car is the last cell that was loaded.
prepare:        mem   -> car
                car   -> arg
                inc   -> free
                num   -> limit  return

.phase mark
.include "bump-allocate.mc"

collect:        nop                             .collects
.include "roots.mc"

.phase compact
.include "two-fingers.mc"

.phase update
.include "relocate.mc"
relocated:                      return

; Turns an old address in Y2 into the new one. Only the cells from BASE up have moved.
forward:        y2    -> mar    below? forward-stays
                mem   -> y2
forward-stays:                  return

.include "mark.mc"
