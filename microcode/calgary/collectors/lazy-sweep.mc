; Marking, with a sweep that is done a cell at a time, by each allocation (Hughes, 1982).
;
;        0                          FREE                     NUM
;        │ marked cells are live,    │  swept: in use, or     │ mailbox
;        │ and the others are free  ◄┤  allocated since       │
;
; There is no free list. A dead cell costs nothing, and a pause is only the marking. The price is that cells in use
; carry marks while the program runs. The rows that allocate and mark are in tuned-collector.mc.

.chip calgary
.collector lazy-sweep
.free unmarked free
.marks 0 free

; Start-up calls this with MAR on the mailbox.
; At first the free cells are all those above the pair (code . stack). That gets both of the collector's bits,
; as a fence for the first sweep.
prepare:        mar   -> free
                mem   -> car
                car   -> mar
                mem   -> arg
fence:          set-mark -> arg
                set-field -> mem    return

.include "tuned-collector.mc"
