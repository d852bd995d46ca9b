; The instructions of optimised LispKit code. The stack is a list already, so its top cells become a frame in place.

; ARG n   s e c d  →  (x . s) e c d,  where x is item n of frame 0
.opcode 96 argument
argument:                       call count
                e     -> mar
                mem   -> car                    assert pair else no-such-frame
                car   -> mar
argument-walk:  arg             zero? argument-found
                dec   -> arg
                mem   -> mar    jump argument-walk  assert pair else no-such-item
argument-found: mem   -> car                    assert pair else no-such-item
                car   -> x1
                s     -> x2     call cons
                mar   -> s      jump next

; CALL n   ((f . e') a1 … an . s) e c d  →  NIL ((a1 … an) . e') f (s e c . d)
.opcode 97 call-n
call-n:         d     -> x2
                c     -> mar
                mem   -> mar
                mem   -> x1     call save-x1-and-e  assert pair else missing-operand
                                call cons           ; its car is set below, once s is known
                mar   -> root   call enter
                y1    -> y2
                root  -> mar
                                call barrier    .if barrier
                mem   -> arg
                replace-car -> mem
                mar   -> d      jump next       note call-frame

; TCALL n   ((f . e') a1 … an . _) _ _ d  →  NIL ((a1 … an) . e') f d
.opcode 98 tail-call
tail-call:                      call enter
                                jump next

; Does all of TCALL, and leaves s in Y1. The closure's cell of the stack becomes the new E.
enter:                          call count
                s     -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> y1
                car   -> mar
                mem   -> car                    assert closure else not-a-closure
                mem   -> x2     call cut
                car   -> c
                s     -> e
                s     -> mar
                                call barrier    .if barrier
                mem   -> arg
                replace-car -> arg
                x2    -> y2
                replace-cdr -> mem
                nil   -> s      return

; BIND n   (a1 … an . s) e c d  →  s ((a1 … an) . e) c d
.opcode 99 bind
bind:                           call count
                s     -> y1     call cut
                y1    -> s
                y2    -> x1
                e     -> x2     call cons
                mar   -> e      jump next

; FILL n   (a1 … an . s) e c d  →  s e c d,  with (a1 … an) as the car of e
.opcode 100 fill
fill:                           call count
                e     -> mar
                mem                             assert pair else no-dummy-frame
                s     -> y1     call cut
                y1    -> s
                e     -> mar
                                call barrier    .if barrier
                mem   -> arg
                replace-car -> mem  jump next

; UNBIND   s (_ . e) c d  →  s e c d
.opcode 101 unbind
unbind:         e     -> mar
                mem   -> e      jump advance    assert pair else no-such-frame

; Ends the list at Y1 after ARG cells. Leaves those in Y2, and what followed them in Y1.
cut:            nil   -> y2
                arg             zero? cut-done
                y1    -> x1
                y1    -> mar
cut-walk:       dec   -> arg    zero? cut-last
                mem   -> mar    jump cut-walk   assert pair else too-few-values
cut-last:
                                call barrier    .if barrier
                mem   -> arg                    assert pair else too-few-values
                arg   -> y1
                replace-cdr -> mem
                x1    -> y2     return
cut-done:                       return
