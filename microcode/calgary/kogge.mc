; The instructions in which Kogge's dialect differs. They are laid over any microprogram that has extensions.mc, when it runs such a program.

.chip calgary

; SUB, DIV, REM, LEQ, LT, GT, GEQ   (a b . s)  →  (a op b . s)
.opcode 16 k-sub
k-sub:                          call k-operands
                sub(mem) -> buf1  jump t-number  assert numbers else not-a-number
                                                assert fits else overflow
.opcode 18 k-div
k-div:                          call k-operands
                div(mem) -> buf1  jump t-number  assert numbers else not-a-number
                                                assert nonzero else division-by-zero
                                                assert fits else overflow
.opcode 19 k-rem
k-rem:                          call k-operands
                rem(mem) -> buf1  jump t-number  assert numbers else not-a-number
                                                assert nonzero else division-by-zero
.opcode 20 k-leq
k-leq:                          call k-operands
                mem             leq? t-true     assert numbers else not-a-number
                                jump t-false
.opcode 26 k-lt
k-lt:                           call k-operands
                sub(mem) -> buf1                assert numbers else not-a-number
                buf1            zero? t-false
                mem             leq? t-true
                                jump t-false
.opcode 28 k-geq
k-geq:                          call k-operands
                sub(mem) -> buf1                assert numbers else not-a-number
                buf1            zero? t-true
                                jump k-above
.opcode 27 k-gt
k-gt:                           call k-operands
k-above:        mem             leq? t-false    assert numbers else not-a-number
                                jump t-true

k-operands:     s     -> mar
                mem   -> mar                    assert pair else too-few-values
                mem             jump t-operands  assert pair else too-few-values

; NULL
.opcode 25 k-null
k-null:                         call k-top-and-nil
                true  -> y2
                buf2            eq? t-answer
                false -> y2     jump t-answer

; SEL t f   takes f for NIL and F alone
.opcode 8 k-sel
k-sel:          d     -> x2
                c     -> mar
                mem   -> mar
                mem   -> mar                    assert pair else missing-operand
                mem   -> x1     call cons       assert pair else missing-operand
                mar   -> d      call k-truth    note branch-frame
                y1              nil? choose-second
                                jump choose-code

; TEST t   (x . s) e c d  →  s e t d if x is true,  else s e c d
.opcode 29 k-test
k-test:                         call k-truth
                y2    -> mar
                mem   -> c                      assert pair else missing-operand
                y1              nil? next
                                jump choose-code

; Pops a value, and leaves Y1 at NIL if it is false. Y2 gets the code after the opcode.
k-truth:                        call k-top-and-nil
                s     -> mar
                mem   -> s
                c     -> mar
                mem   -> y2
                nil   -> y1
                buf2            eq? k-truth-done
                false -> mar
                mem   -> arg
                clear-mark -> arg
                buf2            eq? k-truth-done
                true  -> y1
k-truth-done:                   return

; Puts the word of the top of S in BUF2 and that of NIL in ARG, both without marks.
k-top-and-nil:                  call top
                mem   -> arg
                clear-mark -> buf2
                nil   -> mar
                mem   -> arg
                clear-mark -> arg  return

; AA   (v . s) e c d  →  s (v . e) c d
.opcode 30 k-aa
k-aa:           s     -> mar
                mem   -> car                    assert pair else too-few-values
                mem   -> s
                car   -> x1
                e     -> x2     call cons
                mar   -> e      jump advance

; DAP   ((f . e') v . _) _ _ d  →  NIL (v . e') f d
.opcode 31 k-dap
k-dap:                          call top
                mem   -> car                    assert closure else not-a-closure
                mem   -> x2
                car   -> c
                s     -> mar
                mem   -> mar
                mem   -> car                    assert pair else too-few-values
                car   -> x1     call cons
                mar   -> e
                nil   -> s      jump next
