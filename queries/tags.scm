; Each clause defines its predicate. Heads: plain, with a guard or pushback, with a module, and infix.
(clause head: (head . [(atom) @name (quoted_atom) @name (compound functor: (_) @name)] .)) @definition.function
(clause head: (head . [(atom) @name (quoted_atom) @name (compound functor: (_) @name)] . ",")) @definition.function
((clause head: (head
  . (atom)
  . (symbol) @_colon
  . [(atom) @name (quoted_atom) @name (compound functor: (_) @name)])) @definition.function
  (#eq? @_colon ":"))
((clause head: (head . [(variable) (atom) (number) (list)] . [(atom) (symbol)] @name . (_) .)) @definition.function
  (#not-eq? @name ":"))

((directive body: (body . (compound functor: (atom) @_directive . (atom) @name))) @definition.module
  (#eq? @_directive "module"))

; A call opens a body or a parenthesis, or follows a control operator or a module.
(clause body: (body . [(atom) @name (compound functor: (_) @name)] @reference.call))
(parentheses . [(atom) @name (compound functor: (_) @name)] @reference.call)
(body ["," ";"] . [(atom) @name (compound functor: (_) @name)] @reference.call)
(parentheses ["," ";"] . [(atom) @name (compound functor: (_) @name)] @reference.call)
(body (symbol) @_control . [(atom) @name (compound functor: (_) @name)] @reference.call
  (#any-of? @_control "->" "*->" "\\+" ":"))
(parentheses (symbol) @_control . [(atom) @name (compound functor: (_) @name)] @reference.call
  (#any-of? @_control "->" "*->" "\\+" ":"))
