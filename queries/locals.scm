; A variable's scope is its clause. Prolog has no declarations, so any occurrence may be the one that
; introduces it. Each `_` is a variable of its own.

[(clause) (directive)] @local.scope

((variable) @local.definition (#not-eq? @local.definition "_"))
((variable) @local.reference (#not-eq? @local.reference "_"))
