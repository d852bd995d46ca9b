; The default microprogram. It takes as many cycles as the Calgary chip, clock for clock.
;
; That fixes its plain style: MAR is never loaded straight from memory, and each operand is
; walked to afresh from S or C. A row marked "for the count" is there only to keep that timing.
;
; X1 and X2 are roots, so they must always hold the address of a cell in use.
; An allocation may collect, and then keeps only S, E, C, D, X1, X2 and BUF1.
;
; A line with .if is there only under a collector that needs it. Some must be told before a cell is changed,
; and some leave marks on cells in use, which eq? would see.

.chip calgary
.include "rest.mc"
.include "start.mc"
.include "fetch.mc"
.include "classic-control.mc"
.include "classic-data.mc"
.include "extensions.mc"
.include "mark-sweep.mc"
