.include "banff.mc"

; The second row checks the first cell while it reads the next.
.instruction 128 CADR
.rule ((_ b . _) . s) e c d -> (b . s) e c d
cadr:   read(t)                 assert top else too-few-values
        read(cdr)               assert pair else not-a-pair
        car -> t    dispatch    assert pair else not-a-pair
