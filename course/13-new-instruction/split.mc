.include "calgary.mc"

.instruction 128 SPLIT
.rule ((a . b) . s) e c d -> (a b . s) e c d
split:  s    -> mar
        mem  -> car                 assert pair else too-few-values
                    jump advance    ; yours
