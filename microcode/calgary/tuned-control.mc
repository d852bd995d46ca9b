; Henderson's instructions for variables, functions and branches, in few cycles.

.opcode 1 ld    c -> mar
ld:             mem   -> mar
                mem   -> c                      assert pair else missing-operand
                mem   -> car
                car   -> mar
                mem   -> y1                     assert pair else bad-index
                mem   -> car
                car   -> mar
                mem   -> arg    zero? ld-innermost  assert natural else bad-index
                e     -> mar
ld-frames:      dec   -> arg    zero? ld-last-frame
                mem   -> mar    jump ld-frames  assert pair else no-such-frame
ld-last-frame:  mem   -> mar    jump ld-frame   assert pair else no-such-frame
ld-innermost:   e     -> mar
ld-frame:       mem   -> car                    assert pair else no-such-frame
                y1    -> mar
                mem   -> arg    zero? ld-first  assert natural else bad-index
                car   -> mar
ld-items:       dec   -> arg    zero? ld-last-item
                mem   -> mar    jump ld-items   assert pair else no-such-item
ld-last-item:   mem   -> mar    jump ld-item    assert pair else no-such-item
ld-first:       car   -> mar
ld-item:        mem   -> car                    assert pair else no-such-item
                car   -> x1

; Pushes X1.
push:           s     -> x2     call cons
                mar   -> s      jump next

.opcode 2 ldc   c -> mar
ldc:            mem   -> mar
                mem   -> car                    assert pair else missing-operand
                mem   -> c
                car   -> x1     jump push

.opcode 3 ldf   c -> mar
ldf:            mem   -> mar
                mem   -> car                    assert pair else missing-operand
                mem   -> c
                car   -> x1
                e     -> x2     call cons
                mar   -> x1     jump push

; The cell that held v becomes the new E, and the one that held the closure the top of the dump.
.opcode 4 ap    c -> mar
ap:             mem   -> x1
                d     -> x2     call save-x1-and-e
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> y1
                car   -> mar
                mem   -> y2                     assert closure else not-a-closure
                mem   -> car
                y1    -> mar
                mem   -> arg                    assert pair else too-few-values
                arg   -> x1
                replace-cdr -> mem
                mar   -> e

; Goes to the code at CAR, with (X1 . X2) as the dump.
start-call:     car   -> c
                s     -> mar
                mem             mark? start-call-marked
                cons  -> mem
start-call-end: mar   -> d                      note call-frame
                nil   -> s      jump next
start-call-marked:
                cons  -> arg
                set-mark -> mem jump start-call-end

.opcode 7 rap   c -> mar
rap:            mem   -> x1
                d     -> x2     call cons
                mar   -> x2
                e     -> mar
                mem   -> x1     call cons       assert pair else no-dummy-frame
                mar   -> x2
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> y1
                car   -> mar
                mem   -> arg                    assert closure else not-a-closure
                y1    -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> x1
                car   -> y2
                arg   -> car
                arg   -> mar
                mem   -> arg                    assert pair else no-dummy-frame
                replace-car -> mem
                mar   -> e      jump start-call

; The result's cell goes on top of the saved stack.
.opcode 5 rtn   d -> mar
rtn:            mem   -> car                    assert call-frame else no-call
                mem   -> y1
                car   -> y2
                s     -> mar
                mem   -> arg                    assert pair else too-few-values
                replace-cdr -> mem  jump restore

.opcode 6 dum   nil -> x1
dum:            e     -> x2     call cons
                mar   -> e      jump advance

; The cell that held the test becomes the top of the dump.
.opcode 8 sel   c -> mar
sel:            mem   -> mar
                mem   -> car                    assert pair else missing-operand
                mem   -> mar
                mem   -> x1                     assert pair else missing-operand
                mar   -> y1
                car   -> c
                d     -> x2
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> s      mark? sel-marked
                cons  -> mem
sel-test:       mar   -> d                      note branch-frame

; T and F nearly always come as the cells 1 and 2. Only an overwritten recipe is a T elsewhere.
                car   -> arg
                dec   -> arg    zero? next
                dec             zero? sel-false
                                call compare-with-true
                buf2            eq? next
sel-false:      y1    -> mar
                mem   -> car
                car   -> c      jump next
sel-marked:     cons  -> arg
                set-mark -> mem jump sel-test

.opcode 9 join  d -> mar
join:           mem   -> car                    assert branch-frame else no-branch
                mem   -> d
                car   -> c      jump next

.opcode 21 stop s -> mar
stop:           mem   -> car                    assert pair else too-few-values
                num   -> mar
                car   -> mem    jump idle
