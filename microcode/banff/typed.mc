; The typed dialect. Its programs are checked before they run, and have no recipes, so few rows need assertions and none needs see.
;
; E is (entries . function), where the function is the one that is running. A function is a
; capsule of its code and the E that made it, so `ldr` walks outward through those.

; ld n, ldf f and pair do what three classic instructions do
.opcode 64 argument
.opcode 66 capture
.opcode 80 cons-op

; ldr n
.opcode 65 t-ldr
t-ldr:          read(e), car -> y                           zero?(car) t-ldr-found
t-ldr-walk:     read(cdr)
                read(cdr), dec(y) -> y                      many?(y) t-ldr-walk
t-ldr-found:    fetch(rest), cdr -> t, t -> x               empty?(t) next jump spill

; ap   (a f . s) e c d  →  NIL ((a . entries of f) . f) f (s e c . d)
.opcode 67 t-ap
t-ap:           read(s)                                     call t-callee jump save

; rap, when code follows it: the same, but s is dropped
.opcode 68 t-rap
t-rap:          read(s)                                     call t-callee
                nil -> s                                    jump save

; rap in tail position: the same, but nothing is saved
.opcode 69 t-enter
t-enter:        read(s)                                     call t-callee jump enter

; With the stack's cell for f in hand: leaves the code of f in X, and makes that cell the new environment, in Y.
t-callee:       read(car), car -> z, s -> y, cdr -> s
                read(cdr), car -> x
                cons(t, car) -> t
                write(y, t, z)                              return

; rtn, when code follows it   (b . s)  →  (b)
.opcode 70 t-keep
t-keep:         nil -> s                                    dispatch

; case l r   ((tag . x) . s) e c d  →  (x . s) e l (c . d) if the tag is T,  else with r.  In tail position it saves nothing.
.opcode 72 t-case
t-case:         read(cdr), car -> x
                cons(cdr, d) -> d, car -> y                                                 note branch-frame
                read(t)                                     jump t-choose
.opcode 73 t-tail-case
t-tail-case:    read(cdr), car -> x
                read(t), car -> y
t-choose:       fetch(x), cdr -> t                          true?(car) next
                fetch(y)                                    jump next

; lett   (x . s) (entries . f)  →  s ((x . entries) . f)
.opcode 74 t-let
t-let:          read(e)
                cons(t, car) -> x, cdr -> y
                cons(x, y) -> e, empty -> t                 nil?(s) next jump pop

; unlet   ((_ . entries) . f)  →  (entries . f)
.opcode 75 t-unlet
t-unlet:        read(e)
                read(car), cdr -> y
                cons(cdr, y) -> e                           jump next

; unit, nil
.opcode 76 t-nil
.opcode 77 t-nil
t-nil:          nil -> t, t -> x                            empty?(t) next jump spill

; head, tail
.opcode 78 t-head
t-head:         read(t)
                car -> t                                    dispatch                        assert pair else empty-list
.opcode 79 t-tail
t-tail:         read(t)
                cdr -> t                                    dispatch                        assert pair else empty-list

; inl, inr   (x . s)  →  ((T . x) . s), ((F . x) . s)
.opcode 81 t-inl
t-inl:          cons(true, t) -> t                          jump next
.opcode 82 t-inr
t-inr:          cons(false, t) -> t                         jump next

; flp   (a b . s)  →  (b a . s)
.opcode 83 t-flip
t-flip:         read(s)
                set-car(s, t), car -> t                     jump next

; sub, div, rem, lt?, le?, gt?   (a b . s)  →  (a op b . s)
.opcode 84 t-sub
t-sub:          read(s)
                sub(t, car) -> t, cdr -> s                  dispatch                        assert fits else overflow
.opcode 85 t-div
t-div:          read(s)
                divide(t, car), cdr -> s                    jump div-wait                   assert nonzero else division-by-zero
                                                                                            assert fits else overflow
.opcode 86 t-rem
t-rem:          read(s)
                divide(t, car), cdr -> s                    jump rem-wait                   assert nonzero else division-by-zero
.opcode 88 t-lt
t-lt:           read(s)
                less(t, car) -> t, cdr -> s                 dispatch
.opcode 89 t-le
t-le:           read(s)
                leq(t, car) -> t, cdr -> s                  dispatch
.opcode 90 t-gt
t-gt:           read(s)
                less(car, t) -> t, cdr -> s                 dispatch

; not
.opcode 91 t-not
t-not:          eq(t, false) -> t                           dispatch

; eq?   Two atoms take two clocks. For pairs, the parts that are still to compare wait on the stack, above an EMPTY.
.opcode 87 t-eq
t-eq:           read(s)                                     pair?(t) t-eq-deep
                eq(t, car) -> t, cdr -> s                   dispatch
t-eq-deep:      cons(empty, cdr) -> x
                set-cdr(s, x)

; This alone can take any number of cells, so it must see to the room itself.
t-eq-compare:   read(s)                                     full? t-eq-room
                read(t), car -> x, cdr -> s                 pair?(t) t-eq-pairs
                eq(t, x) -> t
t-eq-rest:      read(s)
                car -> x, cdr -> s                          empty?(car) next
                                                            true?(t) t-eq-next jump t-eq-rest
t-eq-next:      x -> t                                      jump t-eq-compare
t-eq-pairs:     read(x), car -> y, cdr -> z, false -> t     atom?(x) t-eq-rest
                cons(cdr, s) -> s, car -> x
                cons(z, s) -> s
                cons(x, s) -> s, y -> t                     jump t-eq-compare
t-eq-room:                                                  call collect
                fetch(c)                                    full? error jump t-eq-compare
