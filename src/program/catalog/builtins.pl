% The table of built-ins: what each built-in and standard library predicate takes, gives and does. It is edited
% directly. Which system has which predicate, and its meta-arguments, is in the generated tables in `data/`.
%
% ROWS
%
%   all(Head, Traits)               The modes and types of Head's arguments, in every system
%   swi(Head, Traits), gnu(...)     The same for one system. It replaces an `all` row, which must stand above it
%   type(Name, Type)                A name for a type, in the rows below it
%   declared(Names, Type)           A type that holds all that `must_be/2` accepts by these names
%   untyped(Name, Arities, Traits)  Only traits of behaviour. The analysis of modes knows nothing of such a predicate
%
% MODES AND TYPES, read by `analysis/modes/table.rs`
%
% A type says what an argument can be once the call has succeeded, so a row must allow all that its systems do.
% `tests/systems/modes_judge.pl` calls each row in SWI-Prolog and GNU Prolog, and fails if a call contradicts it.
%
%   +T     The argument must be bound, or the call raises an instantiation error. A list must have a bound tail
%   ++T    It must be ground
%   ?T     It may be unbound
%   -T     It may be unbound, and is a result. `-(T, U)` gives a T if it was unbound, and accepts a U if not
%   @T     The call does not bind it
%
%   Types: any, nonvar, integer, float, rational, number, atom, string, atomic, compound, callable, text, dict,
%   cell (`[_|_]`), list, list(T), one_of(Atoms), T/U (either), term(f(T, ...)) for a compound, self (as an argument
%   there, the whole union), expr (it is evaluated), goal (it is called, at some time) and value (the number that the
%   next argument evaluates to).
%
%   det, semidet            Exactly one answer if the results are unbound; at most one. Neither leaves a choice point
%   det(Ns), semidet(Ns)    The same, if the arguments with these numbers are ground
%   tests, reads, writes, acts
%                           Its side effects; see `analysis/modes/profile.rs`. Without one, it is a pure relation
%   needs(As)               One of these must be bound: an argument's number, first(N) for a list's first item, or all(N)
%   item(N, M)              Argument N is an item of M, if M is a proper list
%   items(N, Ms)            Argument N is a list of items of the lists Ms
%   ground(N, Ms)           Argument N is ground if those are
%   first(N, T)             The first item of the list N is a T
%   options(N, S)           The list N holds options of the set S; see the `option/3` facts
%   indicator(N)            Argument N is `Name/Arity` or `Name//Arity`, after any module
%   column(N, M, K)         The items of N are the Kth arguments of the pairs in M
%   if_bound(N, T)          As far as argument N is bound, it fits T. Its variables may stay unbound
%   checks(N, M)            It raises an error unless argument M is of the declared type N
%   key(K, D, V)            The dict D has the key K, with the value V
%   puts(New, D, N)         The dict N is D with the entries of New
%   selects(N, D)           The dict D has all keys of N
%   from(Module)            The row is for the predicate of this library, which is not autoloaded
%   format(N, M), format(N) It prints the template N with the values M, or with none
%
% BEHAVIOUR, read by `behaviour.rs`, where each trait is explained
%
% These traits hold for the name and arity in every system, on whichever of its rows they stand.
%
%   runs(How), ends(How), loads(How), expands(What), hook(Where), compares(What), names(N, As), test, asks_if_bound,
%   succeeds, shifts, delays, destructive, adds_clause, removes_clauses, reads_clauses, opens_predicate, prints,
%   opens_file, reads_terms, loads_foreign_code, only_as_directive, for_the_loader, senses_module, senses_frame,
%   enumerates(N), constrains(How), reads_option, names_setting, calls_later

% hornlens: ignore-file discontiguous -- the rows stand by subject
:- op(200, fy, [?, @, ++]).

type(pair, term(any-any)).
type(flag, integer/one_of([true, false, on, off])).
type(options, list/cell/dict).
type(bound, integer/one_of([inf, sup])).
type(domain, integer/term('..'(bound, bound))/term(self \/ self)/term(\ self)/term({any})).
type(constraint_operand, integer/compound).
type(relation, one_of([#=, #\=, #<, #>, #=<, #>=])).

declared([atom, symbol, char, encoding], atom).
declared([atomic, constant], atomic).
declared([boolean, bool], one_of([true, false])).
declared([callable], callable).
declared([chars], list(atom)).
declared([codes], list(integer)).
declared([compound], compound).
declared([dict], dict).
declared([float], float).
declared([integer, code, nonneg, positive_integer, negative_integer], integer).
declared([list, proper_list], list).
declared([nonvar, ground], nonvar).
declared([number], number).
declared([pair], pair).
declared([rational], rational).
declared([string], string).
declared([text], text).

% Control and comparison
all(true, [det, succeeds]).
all(otherwise, [det, succeeds]).
all(repeat, [acts]).
all(throw(+any), [det, acts, ends(exception)]).
all(halt, [det, acts, ends(exit)]).
all(halt(+any), [det, acts, ends(exit)]).
all(abort, [det, acts, ends(exit)]).
all(@<(@any, @any), [semidet, tests, compares(terms)]).
all(@>(@any, @any), [semidet, tests, compares(terms)]).
all(@=<(@any, @any), [semidet, tests, compares(terms)]).
all(@>=(@any, @any), [semidet, tests, compares(terms)]).
all(=@=(@any, @any), [semidet, tests]).
all(\=@=(@any, @any), [semidet, tests]).
all(?=(@any, @any), [semidet, tests]).
all(compare(-one_of([<, =, >]), @any, @any), [det, tests]).
all(subsumes_term(@any, @any), [semidet, tests]).
all(unify_with_occurs_check(?any, ?any), [semidet, tests, ground(1, [2]), ground(2, [1])]).
all(dif(?any, ?any), [tests]).
all(freeze(?any, ?goal), [acts, delays]).
all(when(?any, ?goal), [acts, delays]).

% Type tests
all(nonvar(@nonvar), [test, asks_if_bound]).
all(atom(@atom), [test]).
all(number(@number), [test]).
all(integer(@integer), [test]).
all(float(@float), [test]).
all(rational(@rational), [test]).
all(atomic(@atomic), [test]).
all(compound(@compound), [test]).
all(callable(@callable), [test]).
all(is_list(@list), [test]).
all(ground(@nonvar), [test, ground(1, []), asks_if_bound]).
swi(string(@string), [test]).
swi(is_dict(@dict), [test]).
swi(is_dict(?dict, ?any), [semidet, tests]).
swi(is_assoc(@any), [semidet, tests]).
swi(is_stream(@atomic), [semidet, reads]).
swi(blob(@atomic, -atom), [semidet, tests]).
swi(attvar(@any), [semidet, tests]).
swi(is_most_general_term(@any), [semidet, tests]).
all(acyclic_term(@any), [semidet, tests]).
all(cyclic_term(@any), [semidet, tests]).

% Arithmetic
all(is(-value, +expr), [det]).
all(=:=(+expr, +expr), [semidet, compares(numbers)]).
all(=\=(+expr, +expr), [semidet, compares(numbers)]).
all(<(+expr, +expr), [semidet, compares(numbers)]).
all(>(+expr, +expr), [semidet, compares(numbers)]).
all(=<(+expr, +expr), [semidet, compares(numbers)]).
all(>=(+expr, +expr), [semidet, compares(numbers)]).
all(succ(?integer, -integer), [det([1]), semidet, needs([1, 2])]).
swi(plus(?number, ?number, -number), [semidet, needs([1, 2]), needs([1, 3]), needs([2, 3])]).
all(between(+integer, +(integer/one_of([inf, infinite])), -integer), [semidet([3]), enumerates(3)]).
swi(numlist(+integer, +integer, -list(integer)), [semidet]).
swi(divmod(+integer, +integer, -integer, -integer), [det]).
all(random(-float), [det, reads]).
swi(random_between(+expr, +expr, -integer), [semidet, reads]).
swi(random_member(-any, ?list), [reads, item(1, 2)]).
swi(random_permutation(?list, -list), [reads, items(2, [1])]).
swi(maybe(?any), [semidet, reads]).

% Terms
all(functor(?nonvar, -atomic, -integer), [det([1]), semidet, needs([1, 2]), needs([1, 3])]).
all(arg(?integer, +compound, -any), [semidet([1]), ground(3, [2])]).
gnu(arg(+integer, +compound, -any), [semidet, ground(3, [2])]).
all(=..(?nonvar, -list), [det([1]), semidet, needs([1, first(2)]), first(2, atomic), ground(1, [2]), ground(2, [1])]).
all(copy_term(@any, -any), [det, tests, ground(2, [1])]).
swi(copy_term(@any, -any, -list), [acts]).
swi(copy_term_nat(@any, -any), [det, tests, ground(2, [1])]).
swi(duplicate_term(@any, -any), [det, tests, ground(2, [1])]).
all(term_variables(?any, -list), [det, tests]).
swi(term_attvars(?any, -list), [det, tests]).
all(numbervars(?any, +integer, -integer), [det, tests]).
swi(numbervars(?any, ?any, -integer, ?any), [semidet, tests]).
swi(compound_name_arity(?compound, -atomic, -integer), [semidet, needs([1, 2]), needs([1, 3])]).
swi(compound_name_arguments(?compound, -atomic, -list), [semidet, needs([1, 2]), needs([1, 3])]).
all(setarg(+integer, ?compound, ?any), [semidet, acts, destructive]).
swi(nb_setarg(+integer, ?compound, ?any), [semidet, acts, destructive]).
swi(nb_linkarg(+integer, ?compound, ?any), [semidet, acts, destructive]).
swi(strip_module(?any, -atom, -any), [det, tests, senses_module]).
swi(term_hash(@any, -any), [det, tests]).
swi(variant_sha1(@any, -atom), [det, tests]).
swi(variant_hash(@any, -atomic), [det, tests]).
swi(sub_term(-any, ?any), [tests, ground(1, [2])]).
swi(unifiable(?any, ?any, -list), [semidet, tests]).
swi(pi_head(?any, ?any), [tests]).
swi(comma_list(?any, ?any), [tests]).
swi(put_attr(?any, +atom, ?any), [det, acts, delays]).
swi(get_attr(?any, ?any, -any), [semidet, reads]).
swi(del_attr(?any, ?any), [det, acts]).

% Atoms and strings
all(atom_length(+text, -integer), [det]).
gnu(atom_length(+atom, -integer), [det]).
all(atom_chars(-(atom, text), -(list(atom), text)), [det([1]), semidet, needs([1, all(2)])]).
all(atom_codes(-(atom, text), -(list(integer), text)), [det([1]), semidet, needs([1, all(2)])]).
all(number_chars(-number, -(list(atom), list/string)), [det([1]), semidet, needs([1, all(2)])]).
all(number_codes(-number, -(list(integer), list/string)), [det([1]), semidet, needs([1, all(2)])]).
all(char_code(?atom, -integer), [det([1]), semidet, needs([1, 2])]).
all(name(-(atomic, text), -(list(integer), text)), [semidet, needs([1, all(2)])]).
all(atom_concat(?atomic, ?atomic, -(atom, atomic)), [det([1, 2]), needs([1, 3]), needs([2, 3])]).
all(sub_atom(+atomic, ?integer, ?integer, ?integer, -(atom, atomic)), [semidet([2, 3])]).
swi(atom_number(?atomic, -number), [semidet, needs([1, 2])]).
swi(atom_string(-(atom, text), -(string, text)), [det([1]), semidet, needs([1, 2])]).
swi(number_string(-number, -(string, text)), [semidet, needs([1, 2])]).
swi(term_to_atom(?any, -(atom, text)), [det([1]), semidet, tests, reads_terms]).
swi(term_string(?any, -(string, text)), [det([1]), semidet, tests, reads_terms]).
swi(term_string(?any, -(string, text), ?any), [tests, reads_terms]).
swi(atom_to_term(+text, -any, -list), [semidet, tests, reads_terms]).
swi(read_term_from_atom(+text, -any, ?any), [semidet, tests, reads_terms]).
swi(upcase_atom(+atomic, -(atom, atomic)), [det]).
swi(downcase_atom(+atomic, -(atom, atomic)), [det]).
swi(atomic_list_concat(++list(atomic), -(atom, atomic)), [det]).
swi(atomic_list_concat(?list(atomic), +atomic, -(atom, atomic)), [det([1]), semidet, needs([all(1), 3])]).
swi(atomics_to_string(++list(atomic), -(string, atomic)), [det]).
swi(atomics_to_string(?list(atomic), +atomic, -(string, atomic)), [semidet]).
swi(char_type(?any, ?any), [semidet([1, 2])]).
swi(code_type(?any, ?any), [semidet([1, 2])]).
swi(normalize_space(?any, +text), [acts]).
swi(string_length(+text, -integer), [det]).
swi(string_chars(-(string, text), -(list(atom), text)), [det([1]), semidet, needs([1, all(2)])]).
swi(string_codes(-(string, text), -(list(integer), text)), [det([1]), semidet, needs([1, all(2)])]).
swi(string_code(?integer, +text, -(integer, text)), [semidet([1])]).
swi(string_concat(?atomic, ?atomic, -(string, atomic)), [det([1, 2]), needs([1, 3]), needs([2, 3])]).
swi(string_lower(+text, -(string, text)), [det]).
swi(string_upper(+text, -(string, text)), [det]).
swi(string_to_atom(-(string, text), -(atom, text)), [semidet, needs([1, 2])]).
swi(string_lines(?any, ?any), [tests]).
swi(string_bytes(?text, ?text, +atom), [semidet]).
swi(sub_string(+text, ?integer, ?integer, ?integer, -(string, text)), [semidet([2, 3])]).
swi(split_string(+text, +text, +text, -list(string)), [det]).
swi(text_to_string(+text, -(string, text)), [det]).
swi(wildcard_match(+text, +text), [semidet]).
swi(gensym(?any, -atom), [semidet, acts]).
swi(base64(?any, ?any), [tests]).
swi(uri_components(?any, ?any), [semidet]).
swi(uri_data(?atom, ?compound, ?any), []).

% Lists
all(length(?list, -integer), [det([1]), semidet([2])]).
all(append(?list, ?any, -any), [det([1]), items(3, [1, 2]), items(1, [3]), items(2, [3])]).
all(append(?list, -list), [semidet([1]), ground(2, [1])]).
all(member(-any, ?cell), [item(1, 2), enumerates(1)]).
all(memberchk(-any, ?cell), [semidet, tests, item(1, 2)]).
all(reverse(?list, -list), [det([1]), items(2, [1]), items(1, [2])]).
all(nth0(?integer, ?cell, -any), [item(3, 2)]).
all(nth1(?integer, ?cell, -any), [item(3, 2)]).
swi(nth0(?integer, ?cell, -any), [semidet([1]), item(3, 2)]).
swi(nth1(?integer, ?cell, -any), [semidet([1]), item(3, 2)]).
all(nth0(?integer, ?cell, -any, -any), [item(3, 2), items(4, [2])]).
all(nth1(?integer, ?cell, -any, -any), [item(3, 2), items(4, [2])]).
all(last(?list, -any), [item(2, 1)]).
swi(last(?list, -any), [semidet([1]), item(2, 1)]).
all(select(-any, ?cell, -any), [item(1, 2), items(3, [2]), enumerates(1)]).
swi(selectchk(-any, ?cell, -any), [semidet, tests, item(1, 2), items(3, [2])]).
swi(select(?any, ?cell, ?any, -cell), [item(1, 2)]).
swi(nextto(?any, ?any, ?cell), [item(1, 3), item(2, 3)]).
all(permutation(?list, -list), [items(2, [1]), items(1, [2]), enumerates(2)]).
all(same_length(?list, -list), []).
all(flatten(?any, -list), [semidet, tests, ground(2, [1])]).
all(delete(?list, ?any, -list), [tests, items(3, [1])]).
swi(delete(?list, @any, -list), [det([1]), tests, items(3, [1])]).
all(subtract(?list, ?any, -list), [tests, items(3, [1])]).
swi(subtract(?list, ?any, -list), [semidet([1]), tests, items(3, [1])]).
swi(intersection(?list, ?any, -list), [semidet([1]), tests, items(3, [1])]).
swi(union(?list, ?any, -any), [semidet([1]), tests, items(3, [1, 2])]).
swi(subset(?list, ?any), [semidet([1]), tests]).
swi(is_set(@list), [semidet, tests]).
all(list_to_set(?list, -list), [semidet([1]), tests, items(2, [1])]).
all(sum_list(?list(expr), -number), [semidet([1])]).
swi(sum_list(?list(expr), -number), [det([1])]).
swi(sumlist(?list(expr), -number), [det([1])]).
swi(max_list(?list, -any), [semidet([1]), ground(2, [1])]).
swi(min_list(?list, -any), [semidet([1]), ground(2, [1])]).
swi(max_member(-any, ?list), [semidet([2]), tests, item(1, 2)]).
swi(min_member(-any, ?list), [semidet([2]), tests, item(1, 2)]).
swi(clumped(?any, -list(pair)), [tests]).
all(sort(+list, -list), [det, tests, items(2, [1])]).
all(msort(+list, -list), [det, tests, items(2, [1])]).
all(keysort(+list(pair), -list(pair)), [det, tests, items(2, [1])]).
swi(sort(?any, ?atom, ?list, -list), [semidet, tests, items(4, [3])]).

% Pairs, ordered sets and trees
all(pairs_keys_values(?list(pair), -list, -list), [semidet([1]), ground(2, [1]), ground(3, [1]), ground(1, [2, 3]),
                                                   column(2, 1, 1), column(3, 1, 2)]).
all(pairs_keys(?list(pair), -list), [det([1]), ground(2, [1]), column(2, 1, 1)]).
all(pairs_values(?list(pair), -list), [det([1]), ground(2, [1]), column(2, 1, 2)]).
swi(transpose_pairs(?list(pair), -list(pair)), [det([1]), tests, ground(2, [1])]).
swi(group_pairs_by_key(?list(pair), -list(term(any-list))), [det([1]), tests, ground(2, [1])]).
all(list_to_ord_set(+list, -list), [det, tests, items(2, [1])]).
swi(ord_union(?any, ?any, -any), [semidet([1, 2]), tests, items(3, [1, 2])]).
swi(ord_subtract(?any, ?any, -any), [semidet([1, 2]), tests, items(3, [1])]).
swi(ord_intersection(?any, ?any, -list), [semidet([1, 2]), tests, items(3, [1])]).
swi(ord_intersection(?any, ?any, -any, -any), [tests]).
swi(ord_add_element(?any, ?any, -cell), [semidet([1]), tests, ground(3, [1, 2])]).
swi(ord_del_element(?any, ?any, -any), [semidet([1]), tests, items(3, [1])]).
swi(ord_memberchk(?any, ?cell), [semidet([2]), tests]).
swi(ord_subset(?any, ?any), [semidet([1, 2]), tests]).
swi(empty_assoc(-one_of([t])), [det]).
swi(get_assoc(?any, +compound, -any), [semidet, tests, ground(3, [2])]).
swi(put_assoc(?any, +(one_of([t])/compound), ?any, -compound), [semidet([2]), tests, ground(4, [1, 2, 3])]).
swi(del_assoc(?any, ?compound, ?any, -nonvar), [tests, ground(4, [2])]).
swi(gen_assoc(?any, +compound, ?any), [tests, ground(1, [2]), ground(3, [2])]).
swi(list_to_assoc(+list(pair), -(one_of([t])/compound)), [det, tests, ground(2, [1])]).
swi(assoc_to_list(?(one_of([t])/compound), -list(pair)), [semidet([1]), tests, ground(2, [1])]).
swi(assoc_to_keys(?(one_of([t])/compound), -list), [semidet([1]), tests, ground(2, [1])]).
swi(assoc_to_values(?(one_of([t])/compound), -list), [semidet([1]), tests, ground(2, [1])]).
swi(max_assoc(?compound, -any, -any), [semidet([1]), tests]).
swi(min_assoc(?compound, -any, -any), [semidet([1]), tests]).
swi(rb_empty(-compound), [det]).
swi(rb_new(-compound), [det]).
swi(list_to_rbtree(+list, -compound), [tests]).
swi(rb_lookup(?any, -any, ?compound), [tests]).
swi(rb_insert(?compound, ?any, ?any, -compound), [tests]).
swi(rb_insert_new(?compound, ?any, ?any, -compound), [tests]).
swi(rb_delete(?compound, ?any, -compound), [tests]).
swi(rb_visit(?compound, -list(pair)), [tests]).
swi(vertices(?list, -list), [semidet([1])]).
swi(ugraph_union(?any, ?any, -any), [tests]).

% Options and dicts
swi(option(?nonvar, ?any), [semidet, tests, if_bound(2, options), reads_option]).
swi(option(?nonvar, ?any, ?any), [semidet, tests, if_bound(2, options), reads_option]).
swi(select_option(?nonvar, ?any, -any), [tests, reads_option]).
swi(select_option(?nonvar, ?any, -any, ?any), [tests, reads_option]).
swi(merge_options(?any, ?any, -any), [tests]).
swi(get_dict(?atomic, +dict, -any), [semidet([1]), ground(3, [2]), key(1, 2, 3)]).
swi(put_dict(+any, +any, -dict), [det, puts(1, 2, 3)]).
swi(put_dict(+atomic, +any, ?any, -dict), [det]).
swi(del_dict(?atomic, +any, ?any, -dict), [semidet([1])]).
swi(dict_pairs(?nonvar, ?any, -(list(pair), nonvar)), [semidet, tests]).
swi(dict_create(-dict, ?any, +any), [det]).
swi(dict_keys(?any, -list), [tests]).
swi(select_dict(?nonvar, ?nonvar, -dict), [semidet, selects(1, 2)]).
swi(:<(?nonvar, ?nonvar), [semidet, selects(1, 2)]).
swi(>:<(?nonvar, ?nonvar), [semidet]).

% Constraints over finite domains
swi(in(?any, ++domain), [from(clpfd), acts, if_bound(1, integer), constrains(domain)]).
swi(ins(+list, ++domain), [from(clpfd), acts, if_bound(1, list(integer)), constrains(domain)]).
swi(#=(?any, ?any), [from(clpfd), acts, if_bound(1, constraint_operand), if_bound(2, constraint_operand), constrains(relation)]).
swi(#\=(?any, ?any), [from(clpfd), acts, if_bound(1, constraint_operand), if_bound(2, constraint_operand), constrains(relation)]).
swi(#<(?any, ?any), [from(clpfd), acts, if_bound(1, constraint_operand), if_bound(2, constraint_operand), constrains(relation)]).
swi(#>(?any, ?any), [from(clpfd), acts, if_bound(1, constraint_operand), if_bound(2, constraint_operand), constrains(relation)]).
swi(#=<(?any, ?any), [from(clpfd), acts, if_bound(1, constraint_operand), if_bound(2, constraint_operand), constrains(relation)]).
swi(#>=(?any, ?any), [from(clpfd), acts, if_bound(1, constraint_operand), if_bound(2, constraint_operand), constrains(relation)]).
swi(all_different(+list), [from(clpfd), acts, if_bound(1, list(integer)), constrains(relation)]).
swi(all_distinct(+list), [from(clpfd), acts, if_bound(1, list(integer)), constrains(relation)]).
swi(sum(+list, ?relation, ?any), [from(clpfd), acts, constrains(relation)]).
swi(label(+list(integer)), [from(clpfd), acts, needs([first(1)]), constrains(labeling)]).
swi(labeling(+list(callable), +list(integer)), [from(clpfd), acts, needs([first(2)]), constrains(labeling)]).

% Goals as arguments. The walk knows when and how those of the first group run.
all(findall(@any, +goal, -list), [det, tests, runs(collect)]).
all(findall(@any, +goal, -any, ?any), [det, tests, runs(collect)]).
all(bagof(?any, +goal, -list), [tests, runs(group)]).
all(setof(?any, +goal, -list), [tests, runs(group)]).
swi(aggregate_all(+any, +goal, -any), [semidet, tests, runs(collect)]).
all(forall(+goal, ?goal), [semidet, tests, runs(forall)]).
all(not(+goal), [semidet, tests, runs(not)]).
all(once(+goal), [semidet, tests, runs(once)]).
all(ignore(+goal), [det, tests, runs(ignore)]).
all(catch(?goal, ?any, ?goal), [tests, runs(catch)]).
swi(catch_with_backtrace(?goal, ?any, ?goal), [tests, runs(catch)]).
all(phrase(+goal, ?any), [runs(phrase)]).
all(phrase(+goal, ?any, ?any), [runs(phrase)]).
swi(phrase(+goal, ?(list/cell)), []).
all(maplist(?goal, ?list), [runs(over_lists)]).
all(maplist(?goal, ?list, -list), [runs(over_lists)]).
all(maplist(?goal, ?list, ?list, -list), [runs(over_lists)]).
all(maplist(?goal, ?list, ?list, ?list, -list), [runs(over_lists)]).
all(foldl(?goal, ?list, ?any, -any), [runs(over_lists)]).
all(foldl(?goal, ?list, ?list, ?any, -any), [runs(over_lists)]).
all(include(?goal, ?list, -list), [det([2]), tests, items(3, [2]), runs(over_lists)]).
all(exclude(?goal, ?list, -list), [det([2]), tests, items(3, [2]), runs(over_lists)]).
swi(partition(?goal, ?list, -list, -list), [det([2]), tests, items(3, [2]), items(4, [2]), runs(over_lists)]).
swi(partition(?goal, ?list, -list, -list, -list), [tests, items(3, [2]), items(4, [2]), items(5, [2]), runs(over_lists)]).
swi(convlist(?goal, ?list, -list), [semidet([2]), tests, runs(over_lists)]).
swi(predsort(?goal, ?any, -list), [tests, runs(wrapped)]).
swi(aggregate(?any, ?goal, -any), [tests, runs(group)]).
swi(distinct(?any, ?goal), [acts]).
swi(limit(?any, ?goal), [acts, runs(wrapped)]).
all(call_cleanup(?goal, ?goal), [acts, runs(wrapped)]).
all(setup_call_cleanup(?goal, ?goal, ?goal), [acts, runs(with_cleanup)]).
swi(setup_call_catcher_cleanup(?goal, ?goal, ?any, ?goal), [acts, runs(wrapped)]).
swi(call_residue_vars(?goal, -list), [acts]).
swi(with_output_to(+any, ?goal), [semidet, acts, runs(wrapped)]).
swi(with_mutex(+any, ?goal), [semidet, acts, runs(wrapped)]).
swi(assertion(?goal), [det, acts]).
swi(time(?goal), [acts, runs(wrapped)]).

% Errors and messages
all(must_be(?any, ?any), [semidet, acts]).
swi(must_be(+callable, ?any), [semidet, acts, checks(1, 2)]).
swi(is_of_type(?any, ?any), [tests]).
swi(type_error(?any, ?any), [det, acts]).
swi(domain_error(?any, ?any), [det, acts]).
swi(existence_error(?any, ?any), [det, acts]).
swi(permission_error(?any, ?any, ?any), [det, acts]).
swi(instantiation_error(?any), [det, acts]).
swi(print_message(?any, ?any), [acts]).
swi(debug(?any, ?any, ?any), [det, writes, format(2, 3)]).
swi(debugging(?any), [reads]).
swi(ansi_format(?any, ?any, ?any), [writes, format(2, 3)]).

% The database, flags and global variables
all(assert(+callable), [det, acts, adds_clause]).
all(asserta(+callable), [det, acts, adds_clause]).
all(assertz(+callable), [det, acts, adds_clause]).
swi(assert(+callable, -atomic), [det, acts, adds_clause]).
swi(asserta(+callable, -atomic), [det, acts, adds_clause]).
swi(assertz(+callable, -atomic), [det, acts, adds_clause]).
all(retract(+callable), [acts, removes_clauses]).
all(retractall(+callable), [det, acts, removes_clauses]).
all(abolish(+compound), [det, acts, names(1, indicators), senses_module]).
all(clause(+callable, ?any), [reads, reads_clauses, names(1, clause), senses_module]).
swi(clause(?any, ?any, ?atomic), [reads, reads_clauses, names(1, clause), senses_module]).
swi(erase(+atomic), [acts]).
swi(recorda(+any, @any, -atomic), [det, acts]).
swi(recordz(+any, @any, -atomic), [det, acts]).
swi(recorded(?any, -any), [reads]).
swi(flag(+any, -atomic, ?any), [semidet, acts]).
swi(nb_setval(+atom, @any), [det, acts]).
swi(b_setval(+atom, ?any), [det, acts]).
swi(nb_getval(+atom, -any), [semidet, reads]).
swi(b_getval(+atom, -any), [semidet, reads]).
swi(nb_current(?any, -any), [reads]).
swi(nb_delete(+atom), [det, acts]).
all(current_predicate(?any), [reads, names(1, indicators), senses_module]).
swi(current_predicate(?any), [reads, indicator(1)]).
gnu(current_predicate(?any), [reads, indicator(1)]).
swi(current_predicate(?any, ?any), [reads, names(2, clause), senses_module]).
all(predicate_property(?any, ?any), [reads, names(1, clause)]).
swi(clause_property(?any, ?any), [reads]).
swi(nth_clause(?any, ?any, ?atomic), [reads, reads_clauses, names(1, clause), senses_module]).
swi(current_module(?atom), [reads]).
swi(module_property(?any, ?any), [reads]).
swi(context_module(-atom), [det, reads, senses_module]).
swi(prolog_load_context(?atom, -any), [reads]).
swi(source_location(-atom, -integer), [semidet, reads]).
swi(source_file(?any), [reads]).
swi(source_file(?any, ?any), [reads]).
swi(source_file_property(?any, ?any), [reads]).
all(current_op(?integer, ?atom, ?any), [reads]).
all(op(+integer, +atom, +any), [det, acts]).
all(current_prolog_flag(?any, -any), [semidet([1]), reads]).
all(set_prolog_flag(+any, +any), [acts]).
swi(create_prolog_flag(+any, ?any, ?any), [acts]).
all(statistics(?any, -any), [reads]).
swi(setting(?any, -any), [acts, names_setting]).
swi(trie_new(-atomic), [det, acts]).
swi(trie_insert(+atomic, ?any, ?any), [semidet, acts]).
swi(trie_lookup(+atomic, ?any, -any), [semidet, reads]).
swi(trie_gen(+atomic, ?any), [reads]).
swi(trie_gen(+atomic, ?any, -any), [reads]).
swi(garbage_collect, [det, acts]).
swi(abolish_all_tables, [det, acts]).

% Output
all(nl, [det, writes, prints]).
all(nl(+nonvar), [det, writes, prints]).
all(write(@any), [det, writes, prints]).
all(write(+nonvar, @any), [det, writes, prints]).
all(writeq(@any), [det, writes, prints]).
all(writeq(+nonvar, @any), [det, writes, prints]).
all(writeln(@any), [det, writes, prints]).
swi(writeln(+nonvar, @any), [det, writes, prints]).
all(print(@any), [det, writes, prints]).
all(print(+nonvar, @any), [det, writes, prints]).
all(write_canonical(@any), [det, writes, prints]).
all(write_canonical(+nonvar, @any), [det, writes, prints]).
all(write_term(@any, +any), [det, writes, options(2, write), senses_module]).
all(write_term(+nonvar, @any, +any), [det, writes, options(3, write), senses_module]).
all(portray_clause(@any), [writes]).
all(put_char(+text), [det, writes, prints]).
all(put_char(+nonvar, +text), [det, writes, prints]).
all(put_code(+text), [det, writes]).
all(put_code(+nonvar, +text), [det, writes]).
all(put_byte(+text), [det, writes]).
all(put_byte(+nonvar, +text), [det, writes]).
all(tab(+expr), [det, writes, prints]).
swi(tab(+nonvar, +expr), [det, writes, prints]).
all(flush_output, [det, writes]).
all(flush_output(+nonvar), [det, writes]).
swi(ttyflush, [det, writes]).
all(format(+any), [det, writes, format(1), prints]).
all(format(+any, ?any), [det, writes, format(1, 2), prints]).
all(format(+any, +any, ?any), [semidet, writes, format(2, 3), prints]).
all(format_(?any, ?any, ?any, ?any), [tests, format(1, 2)]).
gnu(format_to_atom(-atom, +any, ?any), [semidet, tests, format(2, 3)]).
swi(format_time(+any, +text, +any), [semidet, acts]).

% Input
all(read(-any), [det, acts, reads_terms]).
all(read(+nonvar, -any), [det, acts, reads_terms]).
all(read_term(-any, +any), [semidet, acts, reads_terms]).
all(read_term(+nonvar, -any, +any), [semidet, acts, reads_terms]).
all(get_char(-(atom, text)), [det, acts]).
all(get_char(+nonvar, -(atom, text)), [det, acts]).
all(peek_char(-(atom, text)), [det, acts]).
all(peek_char(+nonvar, -(atom, text)), [det, acts]).
all(get_code(-(integer, text)), [det, acts]).
all(get_code(+nonvar, -(integer, text)), [det, acts]).
all(peek_code(-(integer, text)), [det, acts]).
all(peek_code(+nonvar, -(integer, text)), [det, acts]).
all(get_byte(-(integer, text)), [det, acts]).
all(get_byte(+nonvar, -(integer, text)), [det, acts]).
all(peek_byte(-(integer, text)), [det, acts]).
all(peek_byte(+nonvar, -(integer, text)), [det, acts]).
all(at_end_of_stream, [semidet, acts]).
all(at_end_of_stream(+nonvar), [semidet, acts]).
swi(get_single_char(-(integer, text)), [det, acts]).
swi(read_line_to_string(+nonvar, -(string/one_of([end_of_file]))), [det, acts]).
swi(read_line_to_codes(+nonvar, -(list(integer)/integer/one_of([end_of_file]))), [det, acts]).
swi(read_string(+nonvar, ?integer, -(string, text)), [det, acts]).
swi(read_file_to_string(+any, -(string, text), ?any), [acts, opens_file]).
swi(read_file_to_codes(+any, -any, ?any), [acts, opens_file]).
swi(phrase_from_file(?goal, +any), [acts, opens_file]).
swi(read_from_chars(?any, -any), [acts, reads_terms]).

% Streams, files and the system
all(open(+any, +one_of([read, write, append, update]), -nonvar), [det, acts, opens_file]).
all(open(+any, +one_of([read, write, append, update]), -nonvar, +any), [det, acts, options(4, open), opens_file]).
swi(open_string(+text, -atomic), [det, acts]).
all(close(+nonvar), [det, acts]).
all(close(+nonvar, +any), [det, acts, options(2, close)]).
all(current_input(-nonvar), [det, reads]).
all(current_output(-nonvar), [det, reads]).
all(set_input(+nonvar), [det, acts]).
all(set_output(+nonvar), [det, acts]).
all(stream_property(?nonvar, ?nonvar), [reads]).
all(set_stream_position(+nonvar, +any), [acts]).
all(char_conversion(+text, +text), [det, acts]).
all(current_char_conversion(?text, ?text), [reads]).
swi(set_stream(+nonvar, +callable), [acts]).
swi(stream_position_data(?atom, ?compound, -any), [tests]).
swi(line_position(+nonvar, -integer), [semidet, reads]).
swi(exists_file(+any), [semidet, reads]).
swi(exists_directory(+any), [semidet, reads]).
swi(access_file(+any, +atom), [semidet, reads]).
swi(size_file(+any, -integer), [semidet, reads]).
swi(time_file(+any, -number), [semidet, reads]).
swi(same_file(+any, +any), [semidet, reads]).
swi(absolute_file_name(+any, -(atom, text)), [reads]).
swi(absolute_file_name(+any, ?any, ?any), [acts]).
swi(file_name_extension(?text, ?text, -text), [semidet]).
swi(file_base_name(+text, -(atom, text)), [det]).
swi(file_directory_name(+text, -(atom, text)), [det]).
swi(directory_file_path(?any, ?any, -any), [semidet, tests]).
swi(prolog_to_os_filename(?any, ?any), [semidet]).
swi(directory_files(+any, -list(atom)), [semidet, reads]).
swi(expand_file_name(+any, -list(atom)), [semidet, reads]).
swi(delete_file(+any), [acts]).
swi(make_directory(+any), [acts]).
swi(working_directory(-any, ?any), [acts]).
swi(getenv(+text, -(atom, text)), [semidet, reads]).
swi(get_time(-float), [det, reads]).
swi(stamp_date_time(+any, -compound, ?any), [semidet, reads]).
swi(date_time_stamp(+compound, -float), [semidet, reads]).
swi(sleep(+number), [det, acts]).
swi(thread_self(-atomic), [det, reads]).
swi(thread_create(?goal, -atomic, ?any), [acts]).
swi(thread_join(+any), [acts]).
swi(thread_join(+any, -nonvar), [acts]).
swi(thread_send_message(+any, @any), [acts]).
swi(thread_get_message(?any), [acts]).
swi(thread_get_message(+any, ?any), [acts]).
swi(thread_property(?any, ?any), [reads]).
swi(message_queue_create(-atomic), [acts]).
swi(message_queue_destroy(+any), [acts]).

% option(Set, Name, Type): an option that some system checks. Systems ignore other names, or have their own.
option(write, quoted, flag).
option(write, ignore_ops, flag).
option(write, numbervars, flag).
option(write, max_depth, integer).
option(write, priority, integer).
option(write, spacing, one_of([standard, next_argument])).
option(open, type, one_of([text, binary])).
option(open, eof_action, one_of([error, eof_code, reset])).
option(open, reposition, flag).
option(open, alias, atom).
option(close, force, flag).

% The rest of the table has behaviour without types.

% Control
untyped(fail, [0], [ends(failure)]).
untyped(false, [0], [ends(failure)]).
untyped(abort, [1], [ends(exit)]).
untyped(shift, [1], [shifts]).
untyped(shift_for_copy, [1], [shifts]).
untyped(put_attrs, [2], [delays]).
untyped(put_atts, [2], [delays]).
untyped(prolog_current_choice, [1], [senses_frame]).
untyped(prolog_current_frame, [1], [senses_frame]).
untyped(deterministic, [1], [senses_frame]).

% Tests
untyped(var, [1], [test, asks_if_bound]).
untyped('==', [2], [compares(terms)]).
untyped('\\==', [2], [compares(terms)]).
untyped('\\=', [2], [compares(terms)]).

% Goals as arguments
untyped(call, [1, 2, 3, 4, 5, 6, 7, 8], [runs(call)]).
untyped('$', [1], [runs(determinate)]).
untyped(tnot, [1], [runs(tabled_not)]).
untyped(aggregate_all, [4], [runs(collect)]).
untyped(aggregate, [4], [runs(group)]).
untyped(catch, [4], [runs(catch)]).
untyped(maplist, [6, 7, 8, 9], [runs(over_lists)]).
untyped(foldl, [6, 7], [runs(over_lists)]).
untyped(exclude, [4, 5], [runs(over_lists)]).
untyped(call_cleanup, [3], [runs(wrapped)]).
untyped(call_nth, [2], [runs(wrapped)]).
untyped(call_with_time_limit, [2, 3], [runs(wrapped)]).
untyped(findnsols, [4, 5], [runs(wrapped)]).
untyped(offset, [2], [runs(wrapped)]).
untyped(order_by, [2], [runs(wrapped)]).
untyped(sig_atomic, [1], [runs(wrapped)]).
untyped(snapshot, [1], [runs(wrapped)]).
untyped(time, [2, 3], [runs(wrapped)]).
untyped(transaction, [1, 2, 3], [runs(wrapped)]).
untyped(with_output_to, [3], [runs(wrapped)]).
untyped(reset, [3], [runs(resumable)]).
untyped('@', [2], [runs(in_module)]).
untyped(http_handler, [3], [names(2, closure(1)), calls_later]).
untyped(on_signal, [3], [names(3, closure(1))]).

% Terms that are changed in place
untyped(setarg, [4], [destructive]).
untyped(b_set_dict, [3], [destructive]).
untyped(nb_set_dict, [3], [destructive]).
untyped(nb_link_dict, [3], [destructive]).
untyped(update_mutable, [2], [destructive]).

% The database
untyped(rule, [2, 3], [reads_clauses, names(1, clause)]).
untyped(listing, [1, 2], [reads_clauses, names(1, indicators)]).
untyped(wrap_predicate, [4], [names(1, clause)]).
untyped(abolish_table_subgoals, [1], [names(1, clause)]).
untyped(abolish_table_call, [1], [names(1, clause)]).
untyped(current_table, [2], [names(1, clause)]).
untyped(incr_assert, [1], [names(1, clause)]).
untyped(incr_asserta, [1], [names(1, clause)]).
untyped(incr_assertz, [1], [names(1, clause)]).
untyped(incr_retract, [1], [names(1, clause)]).
untyped(incr_retractall, [1], [names(1, clause)]).
untyped(compile_predicates, [1], [names(1, indicators)]).
untyped(untable, [1], [names(1, indicators)]).
untyped(spy, [1], [names(1, indicators)]).
untyped(nospy, [1], [names(1, indicators)]).
untyped(gspy, [1], [names(1, indicators)]).
untyped(trace, [1, 2], [names(1, indicators)]).
untyped(tspy, [1, 2], [names(1, indicators)]).
untyped(unwrap_predicate, [2], [names(1, indicators)]).
untyped(dynamic, [1, 2], [opens_predicate]).
untyped(thread_local, [1], [opens_predicate]).
untyped(multifile, [1, 2], [opens_predicate]).
untyped(abolish, [2], [senses_module]).
untyped(export, [1], [senses_module]).
untyped(import, [1], [senses_module]).

% Settings
untyped(setting, [4], [names_setting]).
untyped(set_setting, [2], [names_setting]).
untyped(set_setting_default, [2], [names_setting]).
untyped(restore_setting, [1], [names_setting]).
untyped(current_setting, [1], [names_setting]).
untyped(setting_property, [2], [names_setting]).

% Input and output
untyped(open_any, [5], [opens_file]).
untyped(see, [1], [opens_file]).
untyped(phrase_from_file, [3], [opens_file]).
untyped(sr_open, [3], [opens_file]).
untyped(read_file_to_terms, [3], [opens_file, reads_terms]).
untyped(read_clause, [1, 2, 3], [reads_terms]).
untyped(fast_read, [1, 2], [reads_terms]).
untyped(sr_read_term, [4], [reads_terms]).
untyped(db_attach, [2], [reads_terms]).
untyped(read_term_from_chars, [2, 3], [reads_terms]).
untyped(read_term_from_codes, [3], [reads_terms]).
untyped(read_term_with_history, [2], [reads_terms]).
untyped(read_from_atom, [2], [reads_terms]).
untyped(read_from_codes, [2], [reads_terms]).

% Loading
untyped(use_module, [1, 2], [loads(use_module)]).
untyped(use_module, [3], [loads(use_module), only_as_directive]).
untyped(reexport, [1, 2], [loads(reexport)]).
untyped(consult, [1], [loads(consult)]).
untyped(ensure_loaded, [1], [loads(consult)]).
untyped(reconsult, [1], [loads(consult)]).
untyped(load_files, [1, 2], [loads(consult)]).
untyped(compile, [1], [loads(consult), only_as_directive]).
untyped(autoload, [1, 2], [loads(autoload), only_as_directive]).
untyped(include, [1], [loads(include), only_as_directive, for_the_loader]).
untyped(use_foreign_library, [1, 2], [loads_foreign_code]).
untyped(load_foreign_library, [1, 2], [loads_foreign_code]).
untyped(load_foreign_resource, [1], [loads_foreign_code]).
untyped('$dlopen', [1], [loads_foreign_code]).

% Directives that the loader acts on itself. SWISH provides `use_rendering`, and Ciao `use_package`.
untyped(module, [2, 3], [for_the_loader]).
untyped(if, [1], [for_the_loader]).
untyped(elif, [1], [for_the_loader]).
untyped(else, [0], [for_the_loader]).
untyped(endif, [0], [for_the_loader]).
untyped(encoding, [1], [for_the_loader]).
untyped(mode, [1], [for_the_loader]).
untyped(block, [1], [for_the_loader]).
untyped(attribute, [1], [for_the_loader]).
untyped(use_rendering, [1, 2], [for_the_loader]).
untyped(use_package, [1], [for_the_loader]).

% Hooks, besides those that the tables in `data/` mark as open
untyped(term_expansion, [2, 4, 5], [expands(terms)]).
untyped(term_expansion, [6], [expands(terms), hook(any_module)]).
untyped(goal_expansion, [2, 4, 6], [expands(goals)]).
untyped(goal_expansion, [5], [expands(goals), hook(any_module)]).
untyped(attr_unify_hook, [2], [hook(any_module)]).
untyped(attr_portray_hook, [2], [hook(any_module)]).
untyped(attribute_goals, [3], [hook(any_module)]).
untyped(attribute_goal, [2], [hook(any_module)]).
untyped(project_attributes, [2], [hook(any_module)]).
untyped(verify_attributes, [3], [hook(any_module)]).
untyped(opt_type, [3], [hook(any_module)]).
untyped(opt_help, [2], [hook(any_module)]).
untyped(opt_meta, [2], [hook(any_module)]).
untyped(goal_expansion, [3], [hook(any_module)]).
untyped(generate_message_hook, [3], [hook(user)]).
untyped(portray_message, [2], [hook(user)]).
untyped(prolog_clause_name, [2], [hook(user)]).
untyped(prolog_exception_hook, [4], [hook(user)]).
untyped(prolog_predicate_name, [2], [hook(user)]).
untyped(prolog_trace_interception, [4], [hook(user)]).
untyped(runtime_entry, [1], [hook(user)]).
untyped(unknown_predicate_handler, [3], [hook(user)]).
untyped(url_path, [2], [hook(user)]).
untyped(head, [3, 4], [hook(user_if_declared)]).
untyped(body, [3, 4], [hook(user_if_declared)]).
untyped(message, [3], [hook(messages)]).
untyped(error_message, [3], [hook(messages)]).
untyped(message_context, [3], [hook(messages)]).
untyped(message_location, [3], [hook(messages)]).
