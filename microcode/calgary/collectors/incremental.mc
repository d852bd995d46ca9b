; Marking and sweeping a little at a time, from a snapshot (Yuasa, 1990).
;
;        0                            BASE                      NUM
;        │ to be swept: marks count   ◄┤ swept: no marks         │ mailbox
;
;        GREY ─► (cell . •) ─► (cell . •) ─► NIL      marked, but not yet scanned
;
; Every eighth allocation does one short step of a collection, which has four parts:
;
;   snapshot   marks the roots. Whatever they reach at this moment will be kept.
;   trace      scans grey cells. Their stack is made of free cells, since pointer reversal cannot be interrupted. The barrier
;              marks what a cell pointed to before it is changed, so the program cannot hide anything from the marker.
;   reserve    marks the cells that are still free, from SCAN on, so that the sweep does not free them twice.
;   reclaim    sweeps down from BASE.
;
; A new cell below BASE is given a mark. Between collections COUNT is the allocations to wait, and ROOM is where that is worked out.
; If the free cells run out all the same, catch-up drops the work so far, and collects everything in one long pause.

.chip calgary
.collector incremental
.free list free
.marks 0 base
.grey list grey
.stress count 1
.pointer scan

; The first collection starts when half of the free cells are gone.
prepare:        num   -> arg
                sub(free) -> buf2
                buf2  -> arg
                half  -> count
                nil   -> base
                nil   -> scan
                nil   -> grey   return

; Makes the pair (X1 . X2), and leaves its address in MAR.
cons:           free            nil? cons-step
                count -> arg
                dec   -> count  zero? cons-step
cons-take:      free  -> mar    below? cons-marked  .allocates free
                mem   -> free
                cons  -> mem    return
cons-marked:    mem   -> free
                cons  -> arg
                set-mark -> mem return
.phase pace
cons-step:                      call step
                free            nil? error
                                jump cons-take

; Puts the word in BUF1 in a new cell, and leaves its address in MAR.
.phase mutator
box:            free            nil? box-step
                count -> arg
                dec   -> count  zero? box-step
box-take:       free  -> mar    below? box-marked   .allocates free
                mem   -> free
                buf1  -> mem    return
box-marked:     mem   -> free
                buf1  -> arg
                set-mark -> mem return
.phase pace
box-step:                       call step
                free            nil? error
                                jump box-take

; The registers say which part the collection is in.
step:           free            nil? catch-up
                grey            nil? step-traced
                                jump trace
step-traced:    scan            nil? step-reserved
                                jump reserve
step-reserved:  base            nil? snapshot
                                jump reclaim

; Each step is paid for with eight cells.
step-done:      8     -> count
                room  -> arg
                sub(count) -> buf2
                buf2  -> room   return

; ROOM starts as all of memory but a margin. The cells that the sweep keeps come off it, and those that the next trace will take.
.phase mark
snapshot:       num   -> base                   .collects incremental
                num   -> arg
                half  -> arg
                half  -> count
                num   -> arg
                sub(count) -> buf2
                buf2  -> room
                nil   -> mar    call shade
                true  -> mar    call shade
                false -> mar    call shade
                d     -> mar    call shade
                c     -> mar    call shade
                e     -> mar    call shade
                s     -> mar    call shade
                x1    -> mar    call shade
                x2    -> mar    call shade
                1     -> count
                                jump trace-check

; Scans up to eleven cells. The car is pushed last, so the stack is as deep as the cars, and not as long as a list.
trace:          11    -> count
trace-next:     grey  -> mar
                mem   -> car
                mem   -> grey
                free  -> mem
                mar   -> free
                car   -> mar
                mem   -> car    atom? trace-check   ; UPD has overwritten it
                mem   -> mar    call shade
                car   -> mar    call shade
trace-check:    free            nil? catch-up
                grey            nil? trace-done
                count -> arg
                dec   -> count  zero? step-done
                                jump trace-next

; SCAN must get ahead of the next eight allocations at once.
trace-done:     free  -> scan
                9     -> count
                                jump reserve-next

.phase reserve
reserve:        64    -> count
                room  -> arg
                add(count) -> buf2
                buf2  -> room
reserve-next:   scan  -> mar    nil? step-done
                mem   -> arg
                set-mark -> mem
                arg   -> scan
                count -> arg
                dec   -> count  zero? step-done
                                jump reserve-next

; Sweeps 56 cells, or down to 0. LIMIT is just above the last of them.
.phase sweep
reclaim:        base  -> arg
                sub(55) -> buf2
                buf2  -> arg
                true  -> limit
                nil             leq? reclaim-next
                arg   -> limit
reclaim-next:   base  -> arg
                dec   -> mar
                mar   -> base
                mem   -> arg    mark? reclaim-live
                free  -> mem
                mar   -> free   full? reclaim-next
                                jump reclaim-check
reclaim-live:   clear-mark -> mem
                room  -> arg
                dec   -> room
                mar             full? reclaim-next
reclaim-check:  base            nil? reclaim-done
                                jump step-done
reclaim-done:   true  -> count                  .ends
                room  -> arg
                nil             leq? reclaim-none
                arg   -> count
reclaim-none:                   return

; Clears every mark, and goes on to an ordinary collection. Another incremental one starts at once after it.
.phase unmark
catch-up:       num   -> mar                    .collects full  .ends
                nil   -> grey
                nil   -> scan
                nil   -> base
                true  -> count
catch-up-next:  mar   -> arg    nil? collect
                dec   -> mar
                mem   -> arg
                clear-mark -> mem   jump catch-up-next

.include "sweep.mc"
.include "mark.mc"

; Marks the cell at MAR and, if it has fields, pushes it on GREY. With no cell free for that, catch-up comes next anyway.
.phase mark
shade:          mem   -> arg    mark? shade-done
                set-mark -> mem atom? shade-done
                mar   -> y2
                free  -> mar    nil? shade-done
                mem   -> free
                grey  -> arg
                replace-car -> mem
                mar   -> grey
shade-done:                     return

; Called with MAR on a cell that is about to be changed. It keeps all but BUF2 and PARENT.
.phase barrier
barrier:        grey            nil? barrier-done
                clear-field -> buf2
                mar   -> limit
                y2    -> parent
                car   -> scan
                mem   -> car    atom? barrier-restore
                mem   -> mar    call barrier-shade
                car   -> mar    call barrier-shade
barrier-restore:
                scan  -> y2
                replace-car -> car
                parent -> y2
                limit -> mar
                buf2  -> arg
barrier-done:                   return

; The rows of shade again, since these cycles are the mutator's, and no pause.
barrier-shade:  mem   -> arg    mark? barrier-done
                set-mark -> mem atom? barrier-done
                mar   -> y2
                free  -> mar    nil? barrier-done
                mem   -> free
                grey  -> arg
                replace-car -> mem
                mar   -> grey   return
