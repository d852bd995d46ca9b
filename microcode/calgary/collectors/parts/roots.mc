; Marks from the nine roots, and runs on.
                s     -> root   call mark
                e     -> root   call mark
                c     -> root   call mark
                d     -> root   call mark
                x1    -> root   call mark
                x2    -> root   call mark
                nil   -> root   call mark
                true  -> root   call mark
                false -> root   call mark
