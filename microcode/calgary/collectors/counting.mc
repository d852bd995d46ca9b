; Deferred reference counts (Deutsch and Bobrow, 1976), and a trace when they are not enough.
;
;        0   3 = BASE     x          LIMIT        LIMIT + x             NUM
;        │   │ cells     │ │         │ table      │ │                   │ mailbox
;                                                  ▲
;                                       SCAN ─► (• . count)   its car leads on to the next entry of the list, or is NIL
;
; Each cell but NIL, T and F has an entry in the table, which counts the pointers to it from cells. Those from registers are left out,
; since they change all the time. So a count of zero only puts a cell on the list. New and changed cells go on it too,
; and the pointers in them are not counted yet. An entry's two bits say where its cell stands:
;
;   mark    the pointers in the cell are counted
;   field   the entry is off the list
;
; When no cell is free, a collection brings the counts up to date, counts the roots for a moment, and frees each cell
; that is still at zero, which may bring others to zero. It never visits a cell that is old and unchanged.
;
; The cells of a cycle keep each other above zero, and every LETREC makes one. Only when the counts free nothing does
; a trace find those. A count is as wide as an address, so it cannot overflow. The price is half of memory.

.chip calgary
.collector counting
.free list free
.table counts limit num
.pointer y1

; Start-up calls this with MAR on the mailbox. It ends the loader's free list below the table, and lists each loaded cell as new.
prepare:        mem   -> car
                3     -> base
                nil   -> scan
                num   -> arg
                half  -> limit
                car   -> arg
                inc   -> y1     full? prepare-full
                limit -> arg
                dec   -> mar
                nil   -> mem    jump prepare-next
prepare-cell:   y1    -> arg    call list-new
prepare-next:   y1    -> arg
                dec   -> y1     below? prepare-done
                                jump prepare-cell
prepare-done:                   return
prepare-full:   nil   -> free   jump error

; Makes the pair (X1 . X2), and leaves its address in MAR.
cons:           free            nil? cons-collect
cons-take:      free  -> arg    call list-new
                free  -> mar                    .allocates free
                mem   -> free
                cons  -> mem    return

; Puts the word in BUF1 in a new cell, and leaves its address in MAR.
box:            free            nil? box-collect
box-take:       free  -> arg    call list-new
                free  -> mar                    .allocates free
                mem   -> free
                buf1  -> mem    return

; Gives the cell at ARG an entry with a count of zero, on the list.
list-new:       add(limit) -> buf2
                buf2  -> mar
                scan  -> y2
                nil   -> arg
                replace-car -> mem
                mar   -> scan   return

.phase count
cons-collect:                   call collect
                                jump cons-take
box-collect:                    call collect
                                jump box-take

collect:        s     -> arg    call increment  .collects counts  .leaves-cycles
                e     -> arg    call increment
                c     -> arg    call increment
                d     -> arg    call increment
                x1    -> arg    call increment
                x2    -> arg    call increment
                scan  -> y1     jump count-next

; Goes down the list with Y1, and counts the pointers in each cell that is new or changed.
count-fields:   mem   -> arg    atom? count-next
                mem   -> car    call increment
                car   -> arg    call increment
count-next:     y1    -> mar    nil? release
                mem   -> car
                car   -> y1
                mem   -> arg    mark? count-next
                set-mark -> mem
                mar   -> arg
                sub(limit) -> buf2
                buf2  -> mar    jump count-fields

; Adds one to the count of the cell that the cdr of ARG points to.
increment:      arg             below? increment-done
                add(limit) -> buf2
                buf2  -> mar
                mem   -> arg
                inc   -> y2
                replace-cdr -> mem  return
increment-done:                 return

; Takes each entry off the list, and frees its cell if the count is zero. What that pointed to may then join the list.
.phase release
release-cell:   mar   -> arg
                sub(limit) -> buf2
                buf2  -> mar
                mem   -> arg
                free  -> mem
                mar   -> free
                arg             atom? release
                arg   -> car    call decrement
                car   -> arg    call decrement
release:        scan  -> mar    nil? release-roots
                mem   -> car
                car   -> scan
                mem   -> arg    nil? release-cell
                set-field -> mem    jump release

; A cell that only a register holds is back at zero after this, and so on the list for next time.
release-roots:  s     -> arg    call decrement
                e     -> arg    call decrement
                c     -> arg    call decrement
                d     -> arg    call decrement
                x1    -> arg    call decrement
                x2    -> arg    call decrement
                free            nil? trace
                                return

; Takes one from the count of the cell that the cdr of ARG points to. At zero, its entry must be on the list.
decrement:      arg             below? decrement-done
                add(limit) -> buf2
                buf2  -> mar
                mem   -> arg
                dec   -> y2     nil? decrement-zero
                replace-cdr -> mem  return
decrement-zero: replace-cdr -> mem  field? decrement-list
decrement-done:                 return
decrement-list: mem   -> arg
                scan  -> y2
                replace-car -> arg
                clear-field -> mem
                mar   -> scan   return

; Marks and sweeps. Each cell that stays is listed as new, so the next collection counts everything afresh.
.phase mark
trace:          nil   -> scan                   .collects trace
.include "roots.mc"
.phase sweep
                limit -> y1
sweep:          y1    -> arg    nil? sweep-done
                dec   -> mar
                mar   -> y1
                mem   -> arg    mark? sweep-live
                free  -> mem
                mar   -> free   jump sweep
sweep-live:     clear-mark -> mem
                y1    -> arg    below? sweep
                add(limit) -> buf2
                buf2  -> mar
                scan  -> y2
                nil   -> arg
                replace-car -> mem
                mar   -> scan   jump sweep
sweep-done:     free            nil? error
                                return

.include "mark.mc"

; Called with MAR on a cell that is about to be changed. It keeps all but BUF2 and PARENT, so ARG waits in NIL's unused entry.
.phase barrier
barrier:        mar   -> parent
                limit -> mar
                arg   -> mem
                parent -> arg
                add(limit) -> buf2
                buf2  -> mar
                mem   -> arg    mark? barrier-counted
barrier-done:   limit -> mar
                mem   -> arg
                parent -> mar   return

; The cell's pointers come off the counts, and it goes on the list. The next collection counts those that it has by then.
barrier-counted:
                y2    -> grey
                car   -> count
                clear-mark -> mem   call barrier-list
                parent -> mar
                mem   -> arg    atom? barrier-restore
                mem   -> car    call barrier-decrement
                car   -> arg    call barrier-decrement
barrier-restore:
                count -> y2
                replace-car -> car
                grey  -> y2     jump barrier-done

; Like decrement, but these cycles are the mutator's, and no pause. It lists the entry whatever its count, which does no harm.
barrier-decrement:
                arg             below? barrier-return
                add(limit) -> buf2
                buf2  -> mar
                mem   -> arg
                dec   -> y2
                replace-cdr -> mem
barrier-list:   mem   -> arg    field? barrier-link
barrier-return:                 return
barrier-link:   scan  -> y2
                replace-car -> arg
                clear-field -> mem
                mar   -> scan   return
