; Two generations (Lieberman and Hewitt, 1983; Ungar, 1984), laid out as by Appel (1989).
;
;        0   3 = LOW   SCAN = HIGH      BASE      FREE        TOP            NUM
;        │   │ old      │ in reserve     │ nursery  ├► free   ◄┤ remembered   │ mailbox
;
; Most cells die young. So a minor collection looks only at the nursery, and copies its few survivors to the end of the old space.
; An old cell may have been changed to point to a young one. So the chip watches the old space, and barrier remembers each change.
;
; Once the old space has three quarters of memory, the next collection is a major one, which compacts everything.
; That needs no reserve and no barrier, so until then all that is free is nursery. BASE is 0 to say so.

.chip banff
.collector generational
.free range free top
.space old 3 scan
.space nursery base num
.remembered range top num
.stress limit 0
.pointer scan

; Start-up calls this with the last cell that was loaded in X. All that was loaded is old.
prepare:        inc(x) -> free, num -> top, num -> limit, 0 -> base
                sub(num, free) -> x, free -> scan, 3 -> low, nil -> high
                half(x) -> x
                                                            reached?(x, 15) prepare-nursery return
prepare-nursery:
                sub(num, x) -> free, scan -> high
                sub(num, 7) -> limit, free -> base          return

; The chip calls this before a change to an old cell, whose address is in W. It ends with the same cell in hand.
; LIMIT stays a little under TOP, so that an instruction has room for its own four cells and for some of these.
.phase barrier
barrier:        add(free, 4) -> v
                dec(top) -> u                               reached?(v, top) barrier-full
                write(u, nil, w), u -> top, sub(u, 7) -> limit
                read(at)                                    return

; With no room to remember the cell, the next collection must be a major one.
barrier-full:   0 -> base, nil -> high                      return

; A cell that has been copied has a pointer to its copy in its cdr. The copies go where the watch is now, and no other cell points there.
.phase copy
collect:                                                    zero?(base) major
                scan -> free, scan -> low, base -> high                                     .collects minor nursery

; The remembered cells are roots too.
remembered:     read(top), inc(top) -> top                  reached?(top, num) relocate
                read(cdr), cdr -> u
                cdr -> x, car -> y                          call forward
                set-cdr(u, z), y -> x                       call forward
                read(u)
                store(u, z, cdr)                            jump remembered

.phase mark
major:          t -> x, nil -> y                            call mark                       .collects major
                s -> x                                      call mark
                e -> x                                      call mark
                c -> x                                      call mark
                d -> x                                      call mark
.phase compact
.include "two-fingers.mc"

; Every live cell above BASE has its copy already, so what follows only corrects pointers.
compact-done:   3 -> scan, 3 -> low, free -> high, free -> base

.phase copy
.include "relocate.mc"

; The old space ends at SCAN. The nursery is half of the rest, in case all of it survives, if that is an eighth of memory.
relocated:      sub(num, free) -> x, num -> top, num -> limit, 0 -> base
                half(x) -> x, 3 -> low, nil -> high
                mul(x, 8) -> y
                less(y, num) -> y                           below?(x, 15) relocated-done
                sub(num, x) -> z                            true?(y) relocated-done
                sub(num, 7) -> limit, z -> base, z -> free, scan -> high
relocated-done:                                             return

forward:        read(x), x -> z                             pointer?(x) forward-cell return
forward-cell:                                               reached?(x, base) forward-young return
forward-young:  cdr -> z                                    watched?(cdr) forward-done
                copy -> z                                                                   .moves x
                set-cdr(x, z)
forward-done:                                               return

.include "mark.mc"
