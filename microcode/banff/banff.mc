; Banff's microprogram. All the transfers of a row happen at once, each from the values that the clock began with.
;
; The stack is T, and then the list S. With nothing on it, T is EMPTY.
; A cell that is read arrives in the next row, as CAR and CDR, and lasts until the next read or write.
; A dispatch moves C past the opcode and fetches the cell there, so a routine's first row has its operand in CAR.
; That cell stays at hand as FIRST and REST, and the next dispatch takes FIRST as the opcode.
;
; The dispatch makes sure of room for four cells, so no routine tests for it, and X, Y and Z need not be roots.
; Nothing else points at the cells of S, so a popped cell may be used again on the spot.
; A routine leaves T and S alone until its last check that can count them, so that a fault shows what the instruction found.

.chip banff

idle:                                                       button? start jump idle
error:                                                      jump error

; The mailbox holds ((code . stack) . free). prepare gets the last cell that was loaded in X.
start:          read(num), nil -> e, nil -> d
                read(car), car -> x
                car -> c, cdr -> s                          call prepare
                fetch(c)

; Takes the top of the stack from S.
pop:            read(s)
                car -> t, cdr -> s                          dispatch

; Puts X, which was the top, on S.
spill:          cons(x, s) -> s
next:                                                       dispatch

; A dispatch comes here when room is short.
make-room:                                                  call collect
                fetch(c)                                    full? error jump next

; A row that says see(…) of a recipe's tag is put off for one of these, and then runs again with the same cell in hand.
; Each puts what the recipe has become in its place. One that has not been forced passes for a pair, which is not an atom either.
see-t:          read(t), at -> z
                read(z), value -> t                         return
see-car:        read(car), at -> z
                set-car(z, value)
                read(z)                                     return
see-cdr:        read(cdr), at -> z
                set-cdr(z, value)
                read(z)                                     return

; A dispatch comes here when the opcode is a recipe, in code that the program made.
see-first:      read(first)
                set-car(c, value)
                fetch(c)                                    jump next

.include "control.mc"
.include "data.mc"
.include "delay.mc"
.include "frames.mc"
.include "typed.mc"
.include "copying.mc"
