; The instructions beyond Calgary's. They need the labels next, advance, cons, box and cons-op,
; and work with either kind of sweep.

.include "common.mc"
.include "delay.mc"
.include "frames.mc"
.include "typed.mc"
