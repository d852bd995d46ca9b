.include "calgary.mc"

; JOIN   s e _ (c . d)  →  s e c d
.replace join
join:   d   -> mar
        mem -> car      assert branch-frame else no-branch
        car -> c
        d   -> mar
        mem -> x1
        x1  -> d        jump next
.end
