:- use_module(inline_freeze_other_module_w).
pair(1, 2).
main :- watch(A, B), pair(A, B).
