; A faster microprogram for the same datapath. It gives the same results and faults as calgary.mc.
;
; - MAR is loaded straight from memory, and the jump table makes each routine's first transfer.
; - Nothing else points at the cells of S, so a popped cell is used again on the spot. Only LD, LDC,
;   LDF, DUM, AP and RAP allocate.
; - The sweep is lazy, so a cell in use may carry a mark at any time. Every write must keep that mark,
;   and every comparison ignore it.

.include "rest.mc"

; The mailbox holds ((code . stack) . free). The free cells are all those above that inner pair,
; so it gets both of the collector's bits, as a fence for the first sweep.
start:          num   -> mar
                mar   -> free
                mem   -> car
                car   -> mar
                mem   -> arg
                arg   -> s
                arg   -> car
                car   -> c
                set-mark -> arg
                set-field -> mem
                nil   -> e
                nil   -> d
                nil   -> x1
                nil   -> x2     jump next

advance:        c     -> mar
                mem   -> c
.include "fetch.mc"

.include "tuned-control.mc"
.include "tuned-data.mc"
.include "extensions.mc"
.include "tuned-extensions.mc"
.include "tuned-collector.mc"
