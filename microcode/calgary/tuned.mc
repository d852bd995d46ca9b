; A faster microprogram for the same datapath. It gives the same results and faults as calgary.mc.
;
; - MAR is loaded straight from memory, and the jump table makes each routine's first transfer.
; - Nothing else points at the cells of S, so a popped cell is used again on the spot. Only LD, LDC,
;   LDF, DUM, AP and RAP allocate.
; - Its own collector sweeps lazily, so a cell in use may carry a mark at any time. Every write must keep that mark,
;   and every comparison ignore it.

.chip calgary
.include "rest.mc"

; The mailbox holds ((code . stack) . free).
start:          num   -> mar
                mem   -> free
                mem   -> car
                car   -> mar
                mem   -> s
                mem   -> car
                car   -> c
                nil   -> e
                nil   -> d
                nil   -> x1
                nil   -> x2
                num   -> mar    call prepare    .if prepare
                                jump next

advance:        c     -> mar
                mem   -> c
.include "fetch.mc"

.include "tuned-control.mc"
.include "tuned-data.mc"
.include "extensions.mc"
.include "tuned-extensions.mc"
.include "lazy-sweep.mc"
