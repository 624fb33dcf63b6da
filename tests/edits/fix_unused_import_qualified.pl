:- use_module(fix_unused_import_qualified_api).
main :- fix_unused_import_qualified_api:helper(X), writeln(X).
