% The arguments of SWI-Prolog's predicates that take one of some names, or a list of them. It is edited directly, and
% `choices.rs` reads it. The options that the libraries declare themselves are in `data/swi_options.pl`.
%
%   set(Name, Noun, Other, Choices)
%       Each choice is an atom, or a compound with the types of its values, as `must_be/2` writes them. `Other` says what
%       comes of any other name: `raises` an error, `misleads` in silence, is `ignored`, or `may_exist`. A set that
%       differs between releases has the names of them all.
%
%   takes(Name/Arity, Module, Argument, Layout, Set)
%       The layout is `one`, `list`, `nested` (one, or a compound of several), or `with_value` (a name,
%       whose value is the next argument).

% hornlens: ignore-file discontiguous -- each set stands with its uses

set(type, 'type', raises,
    [ any, atom, atomic, between(any, any), boolean, bool, callable, char, chars, code, codes, text, compound,
      compound(any), constant, cyclic, acyclic, dict, encoding, float, ground, integer, nonneg, positive_integer,
      negative_integer, nonvar, number, oneof(list), pair, proper_list, list, list(type), list_or_partial_list,
      list_or_partial_list(type), rational, stream, string, symbol, type, var, ','(type, type), ;(type, type), \(type),
      assoc, record(any), rdf_format, nonpos, version, dependency, email_or_url, email_or_url_or_empty
    ]).
takes(must_be/2, error, 1, one, type).
takes(is_of_type/2, error, 1, one, type).
takes(setting/4, settings, 2, one, type).

set(character, 'type of character', raises,
    [ alnum, alpha, ascii, cntrl, csym, csymf, decimal, digit, end_of_file, end_of_line, graph, lower, newline, paren,
      pattern_syntax, pattern_white_space, period, print, prolog_atom_start, prolog_identifier_continue, prolog_layout,
      prolog_solo, prolog_symbol, prolog_var_start, prolog_end_of_line, punct, quote, space, upper, white, code(any),
      decimal(any), digit(any), lower(any), paren(any), quote(any), to_lower(any), to_upper(any), upper(any), width(any),
      xdigit(any)
    ]).
takes(char_type/2, system, 2, one, character).
takes(code_type/2, system, 2, one, character).

set(aggregation, 'aggregation', misleads,
    [count, sum(any), min(any), max(any), min(any, any), max(any, any), bag(any), set(any)]).
takes(aggregate_all/3, aggregate, 1, nested, aggregation).
takes(aggregate_all/4, aggregate, 1, nested, aggregation).
takes(aggregate/3, aggregate, 1, nested, aggregation).
takes(aggregate/4, aggregate, 1, nested, aggregation).

set(labeling, 'option of labeling/2', raises,
    [ leftmost, ff, ffc, min, max, random_variable(integer), up, down, random_value(integer), step, enum, bisect,
      min(any), max(any), upto_ground, upto_in, upto_in(any)
    ]).
takes(labeling/2, clpfd, 1, list, labeling).

set(order, 'order', raises, [@<, @=<, @>, @>=, <, =<, >, >=]).
takes(sort/4, system, 2, one, order).

set(start, 'moment for initialization/2', raises,
    [now, after_load, prepare_state, restore, restore_state, program, main]).
takes((initialization)/2, system, 2, one, start).

set(message_kind, 'kind of message', may_exist,
    [banner, debug, debug(any), error, help, information, informational, query, silent, trace, warning]).
takes(print_message/2, system, 1, one, message_kind).

% The names of the other flags are in `data/swi_options.pl`.
set(flag, 'flag', may_exist,
    [ double_quotes(oneof([codes, chars, atom, string])), back_quotes(oneof([codes, chars, string, symbol_char])),
      occurs_check(oneof([true, false, error, on, off])), unknown(oneof([error, fail, warning])), optimise(boolean),
      iso(boolean), prefer_rationals(boolean), generate_debug_info(boolean), stack_limit(integer), table_space(integer)
    ]).
takes(set_prolog_flag/2, system, 1, with_value, flag).
takes(current_prolog_flag/2, system, 1, one, flag).

set(test, 'option of a test', raises,
    [ true, true(any), fail, false, throws(any), error(any), error(any, any), exception(any), all(any), set(any), nondet,
      fixme(any), forall(any), blocked(any), condition(any), setup(any), cleanup(any), sto(any), timeout(number),
      occurs_check(any), concurrent(any), =(any, any), ==(any, any), =:=(any, any), =@=(any, any)
    ]).
set(test_unit, 'option of a test unit', raises,
    [blocked(any), condition(any), setup(any), cleanup(any), sto(any), timeout(number), occurs_check(any), concurrent(any)]).
takes(begin_tests/2, plunit, 2, list, test_unit).

set(table_mode, 'mode of a table', raises, [index, +, -, first, last, min, max, sum, lattice(any), po(any)]).

set(handler, 'option of http_handler/3', may_exist,
    [ authentication(any), chunked, condition(any), content_type(any), hide_children(boolean), id(any), prefix,
      method(oneof([get, head, post, put, patch, delete, options, connect, trace, *])),
      methods(list(oneof([get, head, post, put, patch, delete, options, connect, trace]))),
      priority(integer), spawn(any), time_limit(any)
    ]).
takes(http_handler/3, http_dispatch, 3, list, handler).

set(pack, 'fact of pack.pl', ignored,
    [ name(atom), title(atom), keywords(list(atom)), description(list(atom)), version(atom), author(atom, atom),
      maintainer(atom, atom), packager(atom, atom), pack_version(integer), home(atom), download(atom), provides(any),
      requires(any), conflicts(any), replaces(atom), autoload(boolean)
    ]).
