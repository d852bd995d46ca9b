; A user's counting collector, which knows its cells from the start. Start-up and cons count pointers at once, and a count sticks at 3.
.include "counting.mc"
.collector sticky
.sticks 3

.replace prepare-done
prepare-done:   3     -> room
                scan  -> y1     jump prepare-done-next
prepare-done-cell:
                mem   -> arg    atom? prepare-done-next
                mem   -> car    call tally
                car   -> arg    call tally
prepare-done-next:
                y1    -> mar    nil? prepare-done-all
                mem   -> car
                car   -> y1
                mem   -> arg
                set-mark -> mem
                mar   -> arg
                sub(limit) -> buf2
                buf2  -> mar    jump prepare-done-cell
prepare-done-all:               return
.end

.replace cons
cons:           free            nil? cons-collect
cons-take:      free  -> root                   .allocates free
                root  -> arg    call list-new
                mem   -> arg
                set-mark -> mem
                x1    -> arg    call tally
                x2    -> arg    call tally
                root  -> mar
                mem   -> free
                cons  -> mem    return

tally:          arg             below? tally-done
                add(limit) -> buf2
                buf2  -> mar
                mem   -> y2
                y2    -> arg
                room            eq? tally-done
                mem   -> arg
                inc   -> y2
                replace-cdr -> mem
tally-done:                     return
.end

.replace increment
increment:      arg             below? increment-done
                add(limit) -> buf2
                buf2  -> mar
                mem   -> y2
                y2    -> arg
                room            eq? increment-done
                mem   -> arg
                inc   -> y2
                replace-cdr -> mem
increment-done:                 return
.end

.replace decrement
decrement:      arg             below? decrement-done
                add(limit) -> buf2
                buf2  -> mar
                mem   -> y2
                y2    -> arg
                room            eq? decrement-done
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
.end

.replace barrier-decrement
barrier-decrement:
                arg             below? barrier-return
                add(limit) -> buf2
                buf2  -> mar
                mem   -> y2
                y2    -> arg
                room            eq? barrier-return
                mem   -> arg
                dec   -> y2
                replace-cdr -> mem
.end
