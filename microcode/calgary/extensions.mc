; The instructions beyond Calgary's. They need the labels next, advance, cons, box and cons-op,
; and work with any collector.

.include "common.mc"
.include "delay.mc"
.include "frames.mc"
.include "typed.mc"
