; A body is one level in. What stands between brackets lines up with the first thing after the opening one.

((clause (neck)) @indent.begin (#set! indent.immediate 1))
(directive) @indent.begin
(end) @indent.end

([(compound) (parentheses)] @indent.align
  (#set! indent.open_delimiter "(")
  (#set! indent.close_delimiter ")"))
((list) @indent.align
  (#set! indent.open_delimiter "[")
  (#set! indent.close_delimiter "]"))
((braces) @indent.align
  (#set! indent.open_delimiter "{")
  (#set! indent.close_delimiter "}"))

[")" "]" "}"] @indent.branch

(block_comment) @indent.auto
[(string) (quoted_atom) (back_quoted) (quasi_quotation)] @indent.ignore
