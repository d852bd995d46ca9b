; A faster microprogram for the same datapath. It gives the same results and faults as calgary.mc.
;
; - MAR is loaded straight from memory, and the jump table makes each routine's first transfer.
; - Nothing else points at the cells of S, so a popped cell is used again on the spot. Only LD, LDC,
;   LDF, DUM, AP and RAP allocate.
; - Its own collector sweeps lazily, so a cell in use may carry a mark at any time. Every write must keep that mark,
;   and every comparison ignore it.

.chip calgary
.include "rest.mc"

; The mailbox holds ((code . stack) . free). A collector that makes the inner pair its fence leaves that in ARG.
start:
                num   -> mar    call prepare    .if fence
                num   -> mar                    .unless fence
                mem   -> free                   .unless fence
                mem   -> car                    .unless fence
                car   -> mar                    .unless fence
                mem   -> arg                    .unless fence
                arg   -> s
                arg   -> car
                car   -> c
                nil   -> x1
                num   -> mar    call prepare    .if prepare .unless fence
                nil   -> e
                nil   -> d
                nil   -> x2     jump next

advance:        c     -> mar
                mem   -> c
.include "fetch.mc"

.include "tuned-control.mc"
.include "tuned-data.mc"
.include "extensions.mc"
.include "tuned-extensions.mc"
.include "lazy-sweep.mc"
