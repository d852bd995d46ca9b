; Copying in real time (Baker, 1978): a little of Cheney's at each allocation, and a read barrier.
;
;        BASE        FREE         COPIES     SCAN        TOP     LOW                            HIGH
;        │ new cells  ├► free    ◄┤ grey    ◄┤ black      │       │ from-space: white, or moved  │
;
; When to-space is full, the two halves of memory change places, and only what the roots point to is copied. The program goes on.
; After each instruction that takes a cell, a step scans a few grey copies: it copies what they point to, and that makes them black.
; A cell that has been copied is left marked, with a pointer to the copy in its cdr. When SCAN comes to COPIES, from-space is empty.
;
; The program must never hold a pointer into from-space. So the chip watches that, and if a cell arrives with such a pointer in it,
; read-barrier scans the cell at once. No row here is in a loop, so no pause can be longer than 52 cycles.

.chip banff
.collector baker
.free range free copies
.space to-space base top
.space from-space low high
.forwards low high
.stress limit 0
.pointer scan

; Start-up calls this with the last cell that was loaded in X. The program must fit in the first half, and that must hold the roots.
prepare:        inc(x) -> free, 3 -> base, nil -> low, nil -> high
                add(num, 3) -> z
                half(z) -> top
                                                            below?(top, 15) error
                top -> limit, top -> copies                 below?(top, free) error return

.phase step
collect:        sub(copies, free) -> x                      below?(low, high) step

.phase flip
                base -> low, top -> high, top -> base, num -> top   below?(base, 4) flip    .collects
                3 -> base, low -> top
flip:           base -> free, top -> copies, top -> scan
                read(t), t -> v                             call forward
                read(s), s -> v, v -> t                     call forward
                read(e), e -> v, v -> s                     call forward
                read(c), c -> v, v -> e                     call forward
                read(d), d -> v, v -> c                     call forward
                v -> d, add(free, 4) -> limit               return

; With the cell of V in hand: leaves in V what that has become.
forward:                                                    watched?(v) forward-cell return
forward-cell:                                               marked? forward-known
                copy-down -> v                                                              .moves v
                leave(at, v)                                return
forward-known:  cdr -> v                                    return

; A step scans two cells, or four once the copies are a quarter as many as the free cells. It needs room for eight copies and an instruction.
.phase step
step:           dec(scan) -> w                              below?(x, 12) no-room
                read(w), w -> scan, half(x) -> x            call scan-cell
                dec(scan) -> w                              reached?(copies, scan) step-last
                read(w), w -> scan, half(x) -> x            call scan-cell
                sub(top, copies) -> y                       reached?(copies, scan) step-last
                dec(scan) -> w                              below?(y, x) step-done
                read(w), w -> scan                          call scan-cell
                dec(scan) -> w                              reached?(copies, scan) step-last
                read(w), w -> scan                          call scan-cell
                                                            reached?(copies, scan) step-last

; With room for just one instruction, the first dispatch after an allocation comes back here.
step-done:      add(free, 4) -> limit                       return
step-last:      low -> high, copies -> limit                return                          .ends

; The collection has not kept pace. To finish it would be a long pause, so the run ends.
no-room:        copies -> free                              jump error

; The chip calls this in the middle of an instruction, so it uses only U, V and W, and ends with the same cell in hand.
.phase read-barrier
read-barrier:   at -> w, sub(copies, free) -> u
                                                            below?(u, 6) no-room
                                                            call scan-cell
                read(w)                                     return

; With the cell of W in hand: forwards its cdr in V, and its car in U. The return stack has no room to call forward from here.
.phase scan
scan-cell:      read(cdr), car -> u, cdr -> v               watched?(cdr) scan-cdr
                read(u)                                     watched?(u) scan-car return
scan-cdr:                                                   marked? scan-cdr-known
                copy-down -> v                                                              .moves v
                leave(at, v)                                watched?(u) scan-both
scan-cdr-only:  set-cdr(w, v)                               return
scan-cdr-known: cdr -> v                                    watched?(u) scan-both jump scan-cdr-only
scan-both:      read(u)
scan-car:                                                   marked? scan-car-known
                copy-down -> u                                                              .moves u
                leave(at, u)

; A car is written with the cell's kind, so the cell must be read again for that.
                read(w)
scan-write:     store(w, u, v)                              return
scan-car-known: read(w), cdr -> u                           jump scan-write
