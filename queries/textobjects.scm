(clause) @function.outer
(clause body: (body) @function.inner)
(directive) @statement.outer

(compound) @call.outer

; An argument with an operator in it, such as `K-V`, is several nodes, and each is a parameter.
(compound "(" [
  (atom) (quoted_atom) (variable) (number) (character_code) (string) (back_quoted) (quasi_quotation)
  (compound) (parentheses) (list) (braces)
] @parameter.inner)

[(parentheses) (braces)] @block.outer
((parentheses (symbol) @_arrow) @conditional.outer (#any-of? @_arrow "->" "*->"))

[(line_comment) (block_comment)] @comment.outer
(number) @number.inner
