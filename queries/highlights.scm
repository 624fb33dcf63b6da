; Where two patterns capture a node, the later one wins. The grammar leaves operators ungrouped, so
; a name's role is told from its neighbours.

(atom) @string.special.symbol
(quoted_atom) @string.special.symbol
(variable) @variable
((variable) @variable.builtin (#eq? @variable.builtin "_"))
(number) @number
((number) @number.float (#match? @number.float "^[0-9]+[.eE]"))
(character_code) @character
[(string) (back_quoted) (unclosed_quote)] @string
(quasi_quotation) @string.special
(symbol) @operator
(compound functor: [(atom) (quoted_atom)] @constructor)

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "|" (end)] @punctuation.delimiter
[(neck) (cut)] @keyword
";" @keyword.conditional
((symbol) @keyword.conditional (#any-of? @keyword.conditional "->" "*->" "\\+"))

(shebang) @keyword.directive
[(line_comment) (block_comment)] @comment
((line_comment) @comment.documentation (#match? @comment.documentation "^[%][!]"))
((block_comment) @comment.documentation (#match? @comment.documentation "^/[*][*][^*/]"))

; What stands directly in a body is a goal...
(body [
  (atom) @function.call
  (quoted_atom) @function.call
  (compound functor: [(atom) (quoted_atom)] @function.call)
])
(parentheses [
  (atom) @function.call
  (quoted_atom) @function.call
  (compound functor: [(atom) (quoted_atom)] @function.call)
])
(body (braces [
  (atom) @function.call
  (compound functor: [(atom) (quoted_atom)] @function.call)
]))

; ...unless it is an operand.
((symbol) @_operator
  .
  [
    (atom) @string.special.symbol
    (quoted_atom) @string.special.symbol
    (compound functor: [(atom) (quoted_atom)] @constructor)
  ]
  (#not-any-of? @_operator "->" "*->" "\\+" ":" "$"))
([
    (atom) @string.special.symbol
    (quoted_atom) @string.special.symbol
    (compound functor: [(atom) (quoted_atom)] @constructor)
  ]
  .
  (symbol) @_operator
  (#not-any-of? @_operator "->" "*->" "\\+" "$"))
((atom) @_operator
  .
  [(atom) @string.special.symbol (compound functor: (atom) @constructor)]
  (#any-of? @_operator "is" "mod" "rem" "div" "rdiv" "xor" "as"))

(body (atom) @module . (symbol) @_colon (#eq? @_colon ":"))
(parentheses (atom) @module . (symbol) @_colon (#eq? @_colon ":"))

((atom) @keyword.operator (#any-of? @keyword.operator "is" "mod" "rem" "div" "rdiv" "xor" "as"))
((atom) @boolean (#any-of? @boolean "true" "false" "fail"))

; A predicate indicator: name/2, name//2.
([(atom) (quoted_atom)] @function . (symbol) @_slash . (number) (#any-of? @_slash "/" "//"))

; Heads: plain, with a guard or pushback, with a module, and written with an infix operator.
(head . [(atom) @function (quoted_atom) @function (compound functor: (_) @function)] .)
(head . [(atom) @function (quoted_atom) @function (compound functor: (_) @function)] . ",")
(head
  . (atom) @module
  . (symbol) @_colon
  . [(atom) @function (quoted_atom) @function (compound functor: (_) @function)]
  (#eq? @_colon ":"))
(head . [(variable) (atom) (number) (list)] . [(atom) (symbol)] @function . (_) . (#not-eq? @function ":"))

(directive body: (body . [(atom) @keyword.directive (compound functor: (atom) @keyword.directive)])
  (#any-of? @keyword.directive
    "module" "dynamic" "discontiguous" "multifile" "initialization" "meta_predicate" "module_transparent"
    "public" "table" "thread_local" "volatile" "op" "set_prolog_flag" "encoding" "if" "elif" "else" "endif"))
(directive body: (body . (compound functor: (atom) @keyword.import))
  (#any-of? @keyword.import "use_module" "ensure_loaded" "autoload" "reexport" "include" "consult"))
