; Start-up, which runs on into the fetch.

; The mailbox, NUM, holds ((code . stack) . free).
start:          num   -> mar
                mem   -> car
                car   -> mar
                mem   -> s
                nil   -> e
                num   -> mar
                mem   -> car
                car   -> mar
                mem   -> car
                car   -> c
                nil   -> d
                nil   -> x1
                nil   -> x2
                num   -> mar
                mem   -> free
                                call prepare    .if prepare
