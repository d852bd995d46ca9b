; Two generations (Lieberman and Hewitt, 1983; Ungar, 1984), laid out as by Appel (1989).
;
;        0          SCAN            BASE     FREE        LIMIT        NUM
;        │ old       │ in reserve    │ nursery ├► free ◄┤ remembered   │ mailbox
;
; Most cells die young. So a minor collection looks only at the nursery, and copies its few survivors to the end of the old space.
; An old cell may have been changed to point to a young one, so the barrier remembers each old cell that is changed.
;
; Once the old space has three quarters of memory, the next collection is a major one, which compacts everything.
; That needs no reserve and no barrier, so until then all that is free is nursery. BASE is 0 to say so.

.chip calgary
.collector generational
.free range free limit
.space old 0 scan
.space nursery base num
.remembered range limit num
.pointer scan

; Start-up calls this with MAR on the mailbox. All that was loaded is old, and the nursery is half of the rest.
prepare:        mem   -> car
                car   -> arg
                inc   -> scan
                inc   -> arg
                add(num) -> buf2
                buf2  -> arg
                inc   -> arg
                half  -> base
                base  -> free
                num   -> limit  return

.phase copy
.include "bump-allocate.mc"

collect:        base            nil? major
                scan  -> free   jump relocate   .collects minor nursery

.phase mark
major:          num   -> limit                  .collects major
.include "roots.mc"
.phase compact
.include "two-fingers.mc"

; After a compaction every live cell above BASE has its copy already, so this only corrects pointers.
.phase copy
.include "relocate.mc"

; The remembered cells are roots too.
relocated:      limit -> arg
                num             eq? lay-out
                arg   -> mar
                inc   -> limit
                mem   -> mar    jump relocate-cell

; The old space ends at SCAN. The reserve is no smaller than the nursery, in case all of that survives.
lay-out:        nil   -> base
                num   -> arg
                mul(3) -> buf2
                buf2  -> arg
                half  -> arg
                half  -> arg
                scan            leq? lay-out-done
                scan  -> arg
                add(num) -> buf2
                buf2  -> arg
                inc   -> arg
                half  -> base
                base  -> free
lay-out-done:                   return

.include "evacuate.mc"
.include "mark.mc"

; Called with MAR on a cell that is about to be changed. It keeps all but BUF2 and PARENT.
.phase barrier
barrier:        mar             below? barrier-old
                                return
barrier-old:    free            full? barrier-full
                clear-field -> buf2
                mar   -> parent
                limit -> arg
                dec   -> limit
                limit -> mar
                parent -> mem
                parent -> mar
                buf2  -> arg    return

; With no room to remember the cell, the next collection must be a major one.
barrier-full:   nil   -> base   return
