; Shorter forms of the commonest instructions beyond Calgary's.

.replace argument
argument:       c     -> mar
                mem   -> mar
                mem   -> c                      assert pair else missing-operand
                mem   -> car
                car   -> mar
                mem   -> arg                    assert natural else bad-count
                e     -> mar
                mem   -> car                    assert pair else no-such-frame
                arg             zero? ld-first
                car   -> mar    jump ld-items
.end

; The cell that held the argument becomes the new entry, and the one that held the function the new E.
.replace t-enter
t-enter:        s     -> mar
                mem   -> mar
                mar   -> e
                mem   -> car
                car   -> x2
                car   -> mar
                mem   -> car
                car   -> c
                mem   -> mar
                mem   -> car
                car   -> y2
                s     -> mar
                mem   -> arg
                replace-cdr -> mem
                s     -> y2
                e     -> mar
                mem   -> arg
                replace-car -> arg
                x2    -> y2
                replace-cdr -> mem
                nil   -> s      jump next
.end
