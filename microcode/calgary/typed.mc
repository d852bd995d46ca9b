; The typed dialect. Its programs are checked before they run, so few rows need assertions.
;
; E is (entries . function), where the function is the one that is running. A function is a
; capsule of its code and the E that made it, so `ldr` walks outward through those.
; Nothing else points at the cells of S, so a result can overwrite the top in place.

; ld n
.opcode 64 t-ld
t-ld:                           call count
                e     -> mar
                mem   -> car
                car   -> mar
t-ld-walk:      arg             zero? t-ld-found
                dec   -> arg
                mem   -> mar    jump t-ld-walk
t-ld-found:     mem   -> car
                car   -> x1
t-push:         s     -> x2     call cons
                mar   -> s      jump next

; ldr n
.opcode 65 t-ldr
t-ldr:                          call count
                e     -> mar
t-ldr-walk:     mem   -> x1
                arg             zero? t-push
                dec   -> arg
                x1    -> mar
                mem   -> mar    jump t-ldr-walk

; ap   (a f . s) e c d  →  NIL e' f (s e c . d)
.opcode 67 t-ap
t-ap:                           call save-c-and-e
                s     -> mar
                mem   -> mar
                mem   -> x1     call cons
                mar   -> d      jump t-enter    note call-frame

; rap, when code follows it: the same, but s is dropped
.opcode 68 t-rap
t-rap:                          call save-c-and-e
                nil   -> x1     call cons
                mar   -> d                      note call-frame

; rap in tail position   (a f . _) _ _ d  →  NIL ((a . entries of f) . f) f d
.opcode 69 t-enter
t-enter:        s     -> mar
                mem   -> car
                car   -> x1
                mem   -> mar
                mem   -> car
                car   -> s                      ; S keeps f alive
                car   -> mar
                mem   -> car
                car   -> c
                mem   -> mar
                mem   -> car
                car   -> x2     call cons
                mar   -> x1
                s     -> x2     call cons
                mar   -> e
                nil   -> s      jump next

; rtn, when code follows it   (b . s)  →  (b)
.opcode 70 t-keep
t-keep:         nil   -> y2
                s     -> mar
                                call barrier    .if barrier
                mem   -> arg
                replace-cdr -> mem  jump advance

; case l r   ((tag . x) . s) e c d  →  (x . s) e l (c . d) if the tag is T,  else with r
.opcode 72 t-case
t-case:         d     -> x2
                c     -> mar
                mem   -> mar
                mem   -> mar
                mem   -> x1     call cons
                mar   -> d                      note branch-frame
.opcode 73 t-tail-case
t-tail-case:                    call top
                mem   -> y2
                mem   -> car    call set-top
                                jump choose

; lett   (x . s) (entries . f)  →  s ((x . entries) . f)
.opcode 74 t-let
t-let:          s     -> mar
                mem   -> s
                mem   -> car
                car   -> x1
                e     -> mar
                mem   -> car
                car   -> x2     call cons
                mar   -> x1
t-entries:      e     -> mar
                mem   -> x2     call cons
                mar   -> e      jump advance

; unlet   ((_ . entries) . f)  →  (entries . f)
.opcode 75 t-unlet
t-unlet:        e     -> mar
                mem   -> car
                car   -> mar
                mem   -> x1     jump t-entries

; unit, nil
.opcode 76 t-nil
.opcode 77 t-nil
t-nil:          nil   -> x1
                s     -> x2     call cons
                mar   -> s      jump advance

; head, tail
.opcode 78 t-head
t-head:                         call top
                mem   -> car                    assert pair else empty-list
                car   -> y2     jump t-answer
.opcode 79 t-tail
t-tail:                         call top
                mem   -> y2     jump t-answer   assert pair else empty-list

; pair is CONS under a name of its own, so that it disassembles to text that checks
.opcode 80 cons-op

; inl, inr   (x . s)  →  ((T . x) . s), ((F . x) . s)
.opcode 81 t-inl
t-inl:          true  -> x1     jump t-inject
.opcode 82 t-inr
t-inr:          false -> x1
t-inject:                       call top
                mar   -> x2     call cons
                mar   -> y2     jump t-answer

; flp   (a b . s)  →  (b a . s), by swapping the two cells' cars
.opcode 83 t-flip
t-flip:                         call top
                mar   -> y2
                s     -> mar
                mem   -> mar
                                call barrier    .if barrier
                mem   -> arg
                replace-car -> mem
                arg   -> car
                car   -> y2     jump t-answer

; sub, div, rem   (a b . s)  →  (a op b . s)
.opcode 84 t-sub
t-sub:                          call t-operands
                sub(mem) -> buf1    jump t-number   assert fits else overflow
.opcode 85 t-div
t-div:                          call t-operands
                div(mem) -> buf1    jump t-number
                                                assert nonzero else division-by-zero
                                                assert fits else overflow
.opcode 86 t-rem
t-rem:                          call t-operands
                rem(mem) -> buf1                assert nonzero else division-by-zero
t-number:                       call box
                mar   -> y2     jump t-answer-two

; lt?, le?, gt?   (a b . s)  →  (a op b . s)
.opcode 88 t-lt
t-lt:                           call t-operands
                sub(mem) -> buf1
                buf1            zero? t-false
                mem             leq? t-true
                                jump t-false
.opcode 89 t-le
t-le:                           call t-operands
                mem             leq? t-true
                                jump t-false
.opcode 90 t-gt
t-gt:                           call t-operands
                mem             leq? t-false
t-true:         true  -> y2     jump t-answer-two
t-false:        false -> y2

; Y2 replaces the top two values of S, or the top one, and C moves on.
t-answer-two:   s     -> mar
                mem   -> s
t-answer:       s     -> mar
                                call barrier    .if barrier
                mem   -> arg
                replace-car -> mem  jump advance

; not
.opcode 91 t-not
t-not:                          call top
                mar   -> arg
                false -> y2
                true            eq? t-answer
                true  -> y2     jump t-answer

; With S = (a b . s): puts the word of a in ARG, and the address of b in MAR.
t-operands:                     call top
                mem   -> arg
                s     -> mar
                mem   -> mar
                mem   -> car
                car   -> mar    return

; eq?   compares X1 with X2. The top of S becomes the list of pairs (a . b) whose cdrs are still to compare.
.opcode 87 t-eq
t-eq:                           call t-operands
                mar   -> x2     call top
                mar   -> x1
                nil   -> y2     call set-top
t-eq-compare:   x1    -> mar
                mem   -> arg    atom? t-eq-atoms
                mem             capsule? t-false
                x2    -> mar
                mem             atom? t-false
                                call cons
                mar   -> x1     call top
                mar   -> x2     call cons
                mar   -> y2     call set-top
                x1    -> mar
                mem   -> car
                mem   -> x2
                car   -> mar
                mem   -> car
                car   -> x1
                x2    -> mar
                mem   -> car
                car   -> x2     jump t-eq-compare
t-eq-atoms:     clear-mark -> buf2
                x2    -> mar
                mem   -> arg
                clear-mark -> arg
                buf2            eq? t-eq-next
                                jump t-false
t-eq-next:                      call top
                mar             nil? t-true
                mem   -> y2
                mem   -> car    call set-top
                car   -> mar
                mem   -> car
                mem   -> mar
                mem   -> x2
                car   -> mar
                mem   -> x1     jump t-eq-compare
