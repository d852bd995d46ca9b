; Copying between two halves of memory (Fenichel and Yochelson, 1969), with no stack (Cheney, 1970).
;
;        0   3 = BASE         FREE       LIMIT                          NUM
;        │   │ in use           ├► free    │ in reserve                  │ mailbox
;
; When one half is full, what the roots point to is copied to the other. Then each copy is scanned in turn, and what it points
; to is copied, until SCAN catches up with FREE. A cell that has been copied is left marked, with a pointer to the copy in its cdr.

.chip banff
.collector copying
.free range free limit
.space in-use base limit
.pointer scan

; Start-up calls this with the last cell that was loaded in X. The program must fit in the first half.
prepare:        inc(x) -> free, 3 -> base
                sub(num, 3) -> z
                half(z) -> z
                add(z, 3) -> limit
                                                            below?(limit, free) error return

.phase copy
collect:        sub(limit, base) -> z, limit -> free        below?(base, 4) collect-half    .collects
                3 -> free
collect-half:   add(free, z) -> limit, free -> base, free -> scan
.include "relocate.mc"
relocated:                                                  return

forward:        read(x), x -> z                             pointer?(x) forward-cell return
forward-cell:   cdr -> z                                    unmarked? forward-copy return
forward-copy:   copy -> z                                                                   .moves x
                leave(x, z)                                 return
