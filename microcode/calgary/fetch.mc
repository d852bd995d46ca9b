; Fetch. C stays on the opcode; each instruction moves it on.
next:           c     -> mar
                mem   -> car                    assert pair else code-ran-out
                car   -> mar
                mem             dispatch        assert opcode else not-an-opcode
