.include "banff.mc"

.instruction 128 CADR
.rule ((_ b . _) . s) e c d -> (b . s) e c d
cadr:   read(t)                 assert top else too-few-values
        car -> t    dispatch    assert pair else not-a-pair     ; yours
