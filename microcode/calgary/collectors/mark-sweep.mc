; Mark and sweep, as on the Calgary chip (McCarthy, 1960).
;
;        0                                                   NUM
;        │ live │ free │ live │ live │ free │ live │ free │ mailbox
;                 ▲ │                  ▲ │           ▲ │
;         FREE ───┘ └──────────────────┘ └───────────┘ └─► NIL
;
; Free cells are on a list. When it is empty, the collector marks what the roots reach, and then visits every cell:
; one with a mark loses it, and one without goes on the list. Nothing moves. A pause grows with the heap.

.chip calgary
.collector mark-sweep
.free list free
.pointer y1

.include "allocate.mc"
.include "mark.mc"
