[
  (clause)
  (directive)
  (parentheses)
  (list)
  (braces)
  (block_comment)
  (quasi_quotation)
] @fold
