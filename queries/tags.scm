; Taggers refuse captures that they do not know, so a node that is only tested is a @local.reference,
; which they pass over.

; Each clause defines its predicate. Heads: plain, with a guard or pushback, with a module, and infix.
(clause head: (head . [(atom) @name (quoted_atom) @name (compound functor: (_) @name)] .)) @definition.function
(clause head: (head . [(atom) @name (quoted_atom) @name (compound functor: (_) @name)] . ",")) @definition.function
((clause head: (head
  . (atom)
  . (symbol) @local.reference
  . [(atom) @name (quoted_atom) @name (compound functor: (_) @name)])) @definition.function
  (#eq? @local.reference ":"))
((clause head: (head . [(variable) (atom) (number) (list)] . [(atom) (symbol)] @name . (_) .)) @definition.function
  (#not-eq? @name ":"))

((directive body: (body . (compound functor: (atom) @local.reference . (atom) @name))) @definition.module
  (#eq? @local.reference "module"))

; A call opens a body or a parenthesis, or follows a control operator or a module.
(clause body: (body . [(atom) @name (compound functor: (_) @name)] @reference.call))
(parentheses . [(atom) @name (compound functor: (_) @name)] @reference.call)
(body ["," ";"] . [(atom) @name (compound functor: (_) @name)] @reference.call)
(parentheses ["," ";"] . [(atom) @name (compound functor: (_) @name)] @reference.call)
(body (symbol) @local.reference . [(atom) @name (compound functor: (_) @name)] @reference.call
  (#any-of? @local.reference "->" "*->" "\\+" ":"))
(parentheses (symbol) @local.reference . [(atom) @name (compound functor: (_) @name)] @reference.call
  (#any-of? @local.reference "->" "*->" "\\+" ":"))
