.include "calgary.mc"

; MAR still holds D after the first read, and the rest of the dump need not pass through X1.
.replace join
join:   d   -> mar
        mem -> car      assert branch-frame else no-branch
        mem -> d
        car -> c        jump next
.end
