.include "calgary.mc"

.instruction 128 SPLIT
.rule ((a . b) . s) e c d -> (a b . s) e c d
split:  s    -> mar
        mem  -> car                 assert pair else too-few-values
        mem  -> x2
        car  -> mar
        mem  -> x1  call cons       assert pair else not-a-pair
        mar  -> x2                  ; (b . s)

; No spare register outlives an allocation. But S is a root, and still leads to a.
        s    -> mar
        mem  -> car
        car  -> mar
        mem  -> car
        car  -> x1  call cons       ; (a b . s)
        mar  -> s   jump advance
