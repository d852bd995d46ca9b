; Copying between two halves of memory (Fenichel and Yochelson, 1969), with no stack (Cheney, 1970).
;
;        0   3 = BASE         FREE       LIMIT                          NUM
;        │   │ in use           ├► free    │ in reserve                  │ mailbox
;
;   and in a collection:                             SCAN        FREE
;        │   │ live cells are copied out   │ finished ├► to scan  ├►     │
;
; When one half is full, the cells that the roots point to are copied to the other. Then each copy is scanned in turn,
; and what it points to is copied, until SCAN catches up with FREE. Garbage is never visited, so a pause depends only on what
; is live. The price is half of memory. NIL, T and F stay where they are; the program's code is copied like any list.

.chip calgary
.collector copying
.free range free limit
.space in-use base limit
.pointer scan

; Start-up calls this with MAR on the mailbox. COUNT keeps the size of a half, and the program must fit in the first.
prepare:        mem   -> car
                num   -> arg
                sub(3) -> buf2
                buf2  -> arg
                half  -> count
                3     -> base
                count -> arg
                add(base) -> buf2
                buf2  -> limit
                car   -> arg
                inc   -> free
                car             full? error
                                return

.phase copy
.include "bump-allocate.mc"

; ROOT keeps the start of the other half.
collect:        base  -> arg                    .collects
                limit -> root
                dec   -> arg
                false           leq? collect-copy   ; BASE is 3
                3     -> root
collect-copy:   root  -> free
                root  -> scan
.include "relocate.mc"

relocated:      root  -> base
                count -> arg
                add(base) -> buf2
                buf2  -> limit  return

.include "evacuate.mc"
