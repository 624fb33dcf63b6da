/*  Prints the table of SWI-Prolog's built-ins and libraries:

        swipl scripts/swi_table.pl > src/program/catalog/data/swi.tsv

    Every library is read as text. Those that are safe to load are also loaded,
    each in a process of its own, and what that process reports wins. XPCE, its
    users and the libraries that start a program are only read. Argument names
    of foreign predicates come from the HTML manual, which must be installed.
*/

:- module(swi_table, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(prolog_code)).

:- initialization(main, main).

main :-
    current_prolog_flag(argv, Argv),
    set_stream(user_output, encoding(utf8)),
    (   Argv == []
    ->  print_table
    ;   format(user_error, "Usage: swipl scripts/swi_table.pl > src/program/catalog/data/swi.tsv~n", []),
        halt(2)
    ).

print_table :-
    read_manual,
    read_iso_core,
    forall(find_library(File, Spec), assertz(library_spec(File, Spec))),
    findall(File, library_spec(File, _), Files0),
    sort(Files0, Files),
    maplist(scan, Files),
    include(loadable, Files, Loadable),
    concurrent_forall(member(File, Loadable), probe(File)),
    print_header,
    print_builtins,
    map_list_to_pairs(specs, Files, Sections0),
    keysort(Sections0, Sections),
    forall(member(Specs-File, Sections), print_library(Specs, File)).


                 /*******************************
                 *      JUDGED EXCEPTIONS       *
                 *******************************/

%!  private_state(?Spec) is nondet.
%
%   The library updates only terms that it made and keeps to itself, or merely
%   names the destructive built-ins.

private_state(Spec) :-
    member(Spec,
           [ aggregate, bounds, 'chr/builtins', clpfd, clpq, clpr,
             'emacs/prolog_mode', filesex, 'http/http_unix_daemon', 'http/hub',
             'http/thread_httpd', intercept, lazy_lists, occurs, paxos, pcre,
             pengines, persistency, 'pldoc/doc_html', 'pldoc/doc_search',
             'pldoc/doc_wiki', pure_input, rdf, redis, sandbox, 'semweb/rdfa',
             'semweb/rdfs', sgml_write, solution_sequences, statistics,
             test_cover, thread
           ]).

%!  keeps_meaning(?Spec) is nondet.
%
%   The library's hooks match more than its own goals and directives, but they
%   only optimise, warn or record. For `arithmetic` see direct_flag/2.

keeps_meaning(Spec) :-
    member(Spec,
           [ apply_macros, arithmetic, checklast, checkselect,
             'chr/chr_compiler_utility', 'chr/chr_runtime', 'chr/find', clpfd,
             debug, plunit, sandbox, yall
           ]).

%!  defines_nothing(?Spec) is nondet.
%
%   The library's term expansion adds no predicate that the user's code calls.

defines_nothing(Spec) :-
    member(Spec,
           [ arithmetic, clpfd, 'http/html_write', 'http/http_dispatch',
             'http/json_convert', pengines, plunit, saml, sandbox,
             'semweb/rdf_prefixes', settings
           ]).

%!  direct_flag(?Spec, ?Flag) is nondet.
%
%   Flag holds where the user loads Spec, but does not pass to the libraries
%   that load it: evaluation changes only once a function is declared.

direct_flag(arithmetic, rewrites).


                 /*******************************
                 *       FINDING THE FILES      *
                 *******************************/

:- dynamic library_spec/2.

find_library(File, Spec) :-
    absolute_file_name(library(.), Dir, [file_type(directory), solutions(all)]),
    home_relative(Dir, _),
    directory_member(Dir, File, [recursive(true), extensions([pl])]),
    directory_file_path(Dir, Relative, File),
    file_name_extension(Spec, pl, Relative),
    file_base_name(Spec, Base),
    \+ memberchk(Base, ['INDEX', 'MKINDEX', 'CLASSINDEX']),
    resolve(library(Spec), File, File).

%   The shortest spec is the usual one.
specs(File, Specs) :-
    findall(Length-Spec, ( library_spec(File, Spec), atom_length(Spec, Length) ), Pairs),
    sort(Pairs, Sorted),
    pairs_values(Sorted, Specs).

judged(File, Table) :-
    specs(File, [Spec|_]),
    call(Table, Spec),
    !.

home_relative(File, Relative) :-
    current_prolog_flag(home, Home),
    atom_concat(Home, /, Prefix),
    atom_concat(Prefix, Relative, File).

part_of_xpce(File) :-
    home_relative(File, Relative),
    sub_atom(Relative, 0, _, _, 'xpce/').

resolve(pce_boot(Name), From, File) :-
    !,
    resolve(pce(prolog/boot/Name), From, File).
resolve(Spec, From, File) :-
    ground(Spec),
    catch(absolute_file_name(Spec, Found,
                             [ extensions([pl, '']), access(read),
                               relative_to(From), file_errors(fail)
                             ]),
          error(_, _), fail),
    exists_file(Found),
    File = Found.


                 /*******************************
                 *      READING THE SOURCE      *
                 *******************************/

%!  fact(?File, ?Fact) is nondet.
%
%   What the text of File says, with the files that it includes.

:- dynamic fact/2, defined/4, mentions/2, documented/4, scanned/1.

note(File, Fact) :- remember(fact(File, Fact)).

remember(Fact) :- ( call(Fact) -> true ; assertz(Fact) ).

%   A file's operators live in a module that is named after its path.
scan(File) :- scanned(File), !.
scan(File) :-
    assertz(scanned(File)),
    set_module(File:base(system)),
    (   part_of_xpce(File)
    ->  forall(xpce_op(Op), declare_op(File, Op))
    ;   true
    ),
    scan_text(File, File).

scan_text(File, Source) :-
    setup_call_cleanup(open(Source, read, In, [encoding(utf8)]),
                       scan_terms(In, File, Source, []),
                       close(In)).

scan_terms(In, File, Source, Branches0) :-
    (   catch(read_term(In, Term, [module(File), comments(Comments)]),
              error(syntax_error(_), _), fail)
    ->  forall(member(_-Comment, Comments), scan_comment(File, Comment))
    ;   Term = (:- true)
    ),
    (   Term == end_of_file
    ->  true
    ;   nonvar(Term), Term = (:- Directive), nonvar(Directive),
        branch(Directive, File, Branches0, Branches)
    ->  scan_terms(In, File, Source, Branches)
    ;   (   maplist(==(on), Branches0)
        ->  ignore(scan_term(Term, File, Source))
        ;   true
        ),
        scan_terms(In, File, Source, Branches0)
    ).

%   Conditional compilation: a branch is `on`, `off`, or `done` once another ran.
branch(if(Goal), File, Outer, [State|Outer]) :-
    (   maplist(==(on), Outer),
        catch(File:Goal, error(_, _), fail)
    ->  State = on
    ;   State = off
    ).
branch(elif(Goal), File, [State|Outer], Branches) :-
    (   State == off
    ->  branch(if(Goal), File, Outer, Branches)
    ;   Branches = [done|Outer]
    ).
branch(else, File, Branches0, Branches) :-
    branch(elif(true), File, Branches0, Branches).
branch(endif, _, [_|Outer], Outer).

scan_term(Term, _, _) :- \+ callable(Term), !.
scan_term((:- Goals), File, Source) :-
    !,
    forall(listed(Goals, Goal), ignore(directive(Goal, File, Source))).
scan_term(Clause, File, Source) :-
    forall(( sub_term(Sub, Clause), callable(Sub), functor(Sub, Name, _, _) ),
           remember(mentions(File, Name))),
    clause_head(Clause, Head, Extra),
    (   Head = Module:Hook
    ->  memberchk(Module, [user, system]),
        scan_hook(Hook, File)
    ;   functor(Head, Name, Written, _),
        Arity is Written + Extra,
        remember(defined(File, Name, Arity, Source)),
        (   Extra == 2 -> note(File, flag(Name/Arity, n)) ; true ),
        (   fact(File, module(_)) -> true ; scan_hook(Head, File) )
    ).

clause_head(Clause, Head, Extra) :-
    (   Clause = (Left --> _) -> Extra = 2
    ;   ( Clause = (Left :- _) ; Clause = (Left => _) ) -> Extra = 0
    ;   Left = Clause, Extra = 0
    ),
    nonvar(Left),
    (   Left = (Head, _GuardOrPushback) -> true ; Head = Left ),
    callable(Head).

scan_hook(Hook, File) :-
    compound(Hook),
    compound_name_arguments(Hook, Kind, [Pattern|_]),
    memberchk(Kind, [term_expansion, goal_expansion]),
    assertz(fact(File, hook(Kind, Pattern))).

%   Item is a member of a list or a conjunction, at any depth.
listed(Term, _) :- var(Term), !, fail.
listed([], _) :- !, fail.
listed([A|B], Item) :- !, ( listed(A, Item) ; listed(B, Item) ).
listed((A, B), Item) :- !, ( listed(A, Item) ; listed(B, Item) ).
listed(Item, Item).

directive(module(Name, Exports, _), File, Source) :-
    directive(module(Name, Exports), File, Source).
directive(module(Name, Exports), File, Source) :-
    note(File, module(Name)),
    directive(export(Exports), File, Source).
directive(export(Exports), File, _) :-
    forall(listed(Exports, Export), ignore(scan_export(Export, File))).
directive(op(Priority, Type, Names), File, _) :-
    forall(listed(Names, Name), scan_op(op(Priority, Type, Name), File)).
directive(initialization(_, main), File, _) :-
    note(File, program).
directive(include(Spec), File, Source) :-
    resolve(Spec, Source, Included),
    scan_text(File, Included).
directive(meta_predicate(Heads), File, _) :-
    forall(( listed(Heads, Head), compound(Head), pi_head(PI, Head) ),
           note(File, meta(PI, Head))).
directive(Declaration, File, _) :-
    declaration_flag(Declaration, Specs, Flag),
    forall(( listed(Specs, Spec), indicator(Spec, PI) ),
           note(File, flag(PI, Flag))).
directive(Goal, File, Source) :-
    load_directive(Goal, How, Specs, Imports),
    forall(( listed(Specs, Spec), resolve(Spec, Source, Loaded) ),
           scan_load(How, Loaded, Imports, File)).

declaration_flag(dynamic(Specs), Specs, o).
declaration_flag(thread_local(Specs), Specs, o).
declaration_flag(multifile(Specs), Specs, o).
declaration_flag(module_transparent(Specs), Specs, t).

load_directive(use_module(Specs), load, Specs, except([])).
load_directive(use_module(Specs, Imports), load, Specs, Imports).
load_directive(ensure_loaded(Specs), load, Specs, except([])).
load_directive(consult(Specs), load, Specs, except([])).
load_directive(load_files(Specs, _), load, Specs, except([])).
load_directive(autoload(Specs), autoload, Specs, except([])).
load_directive(autoload(Specs, Imports), autoload, Specs, Imports).
load_directive(reexport(Specs), reexport, Specs, except([])).
load_directive(reexport(Specs, Imports), reexport, Specs, Imports).

indicator(Name/Arity, Name/Arity) :- atom(Name), integer(Arity).
indicator(Name//Written, Name/Arity) :- atom(Name), integer(Written), Arity is Written + 2.

scan_export(op(Priority, Type, Names), File) :-
    !,
    forall(listed(Names, Name),
           ( note(File, op(Priority, Type, Name)),
             declare_op(File, op(Priority, Type, Name))
           )).
scan_export(Spec, File) :-
    indicator(Spec, PI),
    note(File, export(PI)),
    (   Spec = _//_ -> note(File, flag(PI, n)) ; true ).

scan_op(op(Priority, Type, Qualified), File) :-
    strip_module(File:Qualified, Module, Name),
    declare_op(File, op(Priority, Type, Name)),
    (   memberchk(Module, [user, system])
    ->  note(File, global(op(Priority, Type, Name)))
    ;   fact(File, module(_))
    ->  true
    ;   note(File, op(Priority, Type, Name))
    ).

declare_op(Module, op(Priority, Type, Name)) :-
    catch(op(Priority, Type, Module:Name), error(_, _), true).

scan_load(How, Loaded, Imports, File) :-
    note(File, loads(How, Loaded, Imports)),
    (   How == autoload
    ->  true
    ;   scan(Loaded),
        forall(( fact(Loaded, op(P, T, N)), imports_op(Imports, op(P, T, N)) ),
               (   passes_on(How, File)
               ->  scan_export(op(P, T, N), File)
               ;   declare_op(File, op(P, T, N))
               )),
        forall(( passes_on(How, File),
                 public_predicate(Loaded, PI0),
                 imported_as(Imports, PI0, PI)
               ),
               note(File, export(PI)))
    ).

passes_on(reexport, _).
passes_on(load, File) :- \+ fact(File, module(_)).

imports_op(except(Hidden), Op) :- !, \+ memberchk(Op, Hidden).
imports_op(Imports, Op) :- \+ \+ memberchk(Op, Imports).

imported_as(Imports, Name0/Arity, Name/Arity) :-
    (   Imports = except(List) -> true ; List = Imports ),
    (   member(Spec as Alias, List), indicator(Spec, Name0/Arity)
    ->  Name = Alias
    ;   member(Spec, List), indicator(Spec, Name0/Arity)
    ->  Imports == List, Name = Name0
    ;   Imports \== List, Name = Name0
    ).

public_predicate(File, PI) :- fact(File, export(PI)).
public_predicate(File, Name/Arity) :-
    \+ fact(File, module(_)),
    defined(File, Name, Arity, _).

%   XPCE's operators, with those that it declares around a class definition.
:- table xpce_op/1.
xpce_op(op(Priority, Type, Name)) :-
    member(Spec, [library(pce), pce_boot(pce_expansion)]),
    resolve(Spec, '.', File),
    setup_call_cleanup(open(File, read, In),
                       findall(Term, stream_term(In, Term), Terms),
                       close(In)),
    member(Term, Terms),
    ( Term = (:- module(_, Part)) ; Term = (push_compile_operators(_) :- Part) ),
    sub_term(Op, Part),
    ground(Op),
    Op = op(Priority, Type, Name).

stream_term(In, Term) :-
    repeat,
    catch(read(In, Term), error(syntax_error(_), _), fail),
    (   Term == end_of_file -> !, fail ; true ).


                 /*******************************
                 *        ARGUMENT NAMES        *
                 *******************************/

:- forall(member(Mode, [+, -, ++, --, ?, :, @, !]), op(200, fy, swi_table_modes:Mode)).
:- op(750, xf, swi_table_modes:(...)).
:- op(200, xf, swi_table_modes:(//)).

scan_comment(File, Comment) :-
    split_string(Comment, "\n", "", Lines),
    convlist(header_line, Lines, HeaderLines),
    scan_headers(HeaderLines, File).

header_line(Line, Text) :-
    ( string_concat("%!", Text, Line) ; string_concat("%%", Text, Line) ),
    !.

%   A header may run over several lines: take the fewest that parse.
scan_headers([], _).
scan_headers([Line|Lines], File) :-
    (   between(0, 5, Count),
        length(More, Count),
        append(More, Rest, Lines),
        atomic_list_concat([Line|More], ' ', Text),
        header(Text, File, Name/Arity, Names)
    ->  assertz(documented(File, Name, Arity, Names)),
        scan_headers(Rest, File)
    ;   scan_headers(Lines, File)
    ).

header(Text, File, Name/Arity, Names) :-
    atom_concat(modes_, File, Module),
    (   current_module(Module) -> true ; set_module(Module:base(swi_table_modes)) ),
    forall(fact(File, op(P, T, N)), declare_op(Module, op(P, T, N))),
    catch(term_string(Term, Text, [module(Module), variable_names(Bindings)]),
          error(_, _), fail),
    maplist([Variable=Value]>>(Value = '$VAR'(Variable)), Bindings),
    header_head(Term, Head, Lists),
    compound_name_arguments(Head, Name, Arguments),
    maplist(argument_name, Arguments, Written),
    append(Written, Lists, Names),
    length(Names, Arity).

header_head(Term, _, _) :- \+ compound(Term), !, fail.
header_head(Term is Det, Head, Lists) :- atom(Det), !, header_head(Term, Head, Lists).
header_head(//(Term), Head, ['S0', 'S']) :- !, header_head(Term, Head, []).
header_head(Module:Term, Head, Lists) :- atom(Module), !, header_head(Term, Head, Lists).
header_head(Head, Head, []).

argument_name(Argument, Name) :-
    (   sub_term(Sub, Argument), nonvar(Sub), Sub = '$VAR'(Name)
    ->  true
    ;   Name = 'Arg'
    ).

:- dynamic manual/4.

read_manual :-
    absolute_file_name(swi(doc), Dir, [file_type(directory)]),
    findall(Page, directory_member(Dir, Page, [recursive(true), extensions([html])]), Pages0),
    sort(Pages0, Pages),
    forall(( member(Page, Pages), manual_entry(Page, Name/Arity, Names) ),
           (   sub_atom(Page, _, _, _, '/Manual/')
           ->  assertz(manual(Name, Arity, core, Names))
           ;   assertz(manual(Name, Arity, package, Names))
           )).

manual_entry(Page, Name/Arity, Names) :-
    load_html(Page, DOM, [max_errors(-1), syntax_errors(quiet)]),
    element(dt, DOM, _, Entry),
    once(( element(a, Entry, Attributes, Signature), memberchk(id=Id, Attributes) )),
    once(element(strong, Signature, _, [Qualified])),
    atom(Qualified),
    (   atomic_list_concat([Module, Name], :, Qualified), Module \== '', Module \== (=)
    ->  true
    ;   Name = Qualified
    ),
    findall(Argument,
            ( element(var, Signature, _, [Text]),
              atom(Text),
              split_string(Text, ",", "", Parts),
              member(Part, Parts),
              manual_name(Part, Argument)
            ),
            Written),
    length(Written, Count),
    (   atom_concat(//, Count, Suffix), atom_concat(_, Suffix, Id), Name \== (/)
    ->  append(Written, ['S0', 'S'], Names)
    ;   atom_concat(/, Count, Suffix), atom_concat(_, Suffix, Id),
        Names = Written
    ),
    length(Names, Arity).

element(Tag, Nodes, Attributes, Content) :-
    member(element(Tag0, Attributes0, Content0), Nodes),
    (   Tag0 == Tag
    ->  Attributes = Attributes0, Content = Content0
    ;   element(Tag, Content0, Attributes, Content)
    ).

manual_name(Text, Name) :-
    split_string(Text, " \n+-?:@!()[]{}|./=<>^*", "", Words),
    (   member(Word, Words),
        string_chars(Word, [First|Rest]),
        char_type(First, upper),
        forall(member(Char, Rest), char_type(Char, csym))
    ->  atom_string(Name, Word)
    ;   Name = 'Arg'
    ).

%   Repeated names get their position, so that they are distinct variables.
distinct_names(Names, Distinct) :-
    findall(Unique,
            ( nth1(Position, Names, Name, Others),
              (   memberchk(Name, Others)
              ->  atom_concat(Name, Position, Unique)
              ;   Unique = Name
              )
            ),
            Distinct).


                 /*******************************
                 *     ASKING A FRESH SWIPL     *
                 *******************************/

%!  ask(+Goal, ?Template, -Answers) is semidet.
%
%   As findall/3, in a new process that has loaded nothing, has no display and
%   is killed after a minute.

ask(Goal, Template, Answers) :-
    tmp_file(answers, Reply),
    format(atom(Text), "~k",
           [ ( findall(Template, Goal, Found),
               open(Reply, write, Out, [encoding(utf8)]),
               format(Out, "~k .~n", [Found]),
               close(Out),
               halt(0)
             )
           ]),
    current_prolog_flag(executable, Swipl),
    process_create(Swipl, ['-f', none, '--no-packs', '-g', Text, '-g', halt],
                   [stdin(null), stdout(null), stderr(null), env([]), process(Pid)]),
    catch(call_with_time_limit(60, process_wait(Pid, _)), time_limit_exceeded,
          ( process_kill(Pid, kill), process_wait(Pid, _) )),
    exists_file(Reply),
    read_file_to_terms(Reply, [Answers], [encoding(utf8)]),
    delete_file(Reply).

%   Goal, for ask/3, gives the properties that the table needs of Head.
properties_goal(Head, Properties,
                findall(P, ( lists:member(P, [ meta_predicate(_), file(_), dynamic, multifile,
                                               transparent, non_terminal, imported_from(_)
                                             ]),
                             predicate_property(Head, P)
                           ),
                        Properties)).

:- dynamic reported/4, probed/1.

loadable(File) :-
    fact(File, module(_)),
    \+ ( loads_eagerly(File, Loaded),
         ( part_of_xpce(Loaded) ; fact(Loaded, program) )
       ).

probe(File) :-
    fact(File, module(Module)),
    properties_goal(Module:Head, Properties, Describe),
    (   ask(( use_module(library(lists), []),
              use_module(File, []),
              module_property(Module, exports(Exports)),
              lists:member(Name/Arity, Exports),
              functor(Head, Name, Arity),
              Describe
            ),
            reported(File, Name, Arity, Properties), Answers)
    ->  maplist(assertz, Answers),
        assertz(probed(File))
    ;   format(user_error, "Note: ~w does not load alone; its text is used~n", [File])
    ).

%   The predicates that module Visible sees in a fresh process.
fresh_predicates(Visible, Predicates) :-
    properties_goal(Visible:Head, Properties, Describe),
    ask(( findall(Head, ( current_predicate(_, Visible:Head)
                        ; predicate_property(Visible:Head, multifile)
                        ), Heads),
          use_module(library(lists), []),
          lists:member(Head, Heads),
          functor(Head, Name, Arity),
          Describe
        ),
        Name/Arity-Properties, Found),
    exclude([N/_-_]>>hidden(N), Found, Shown),
    sort(1, @<, Shown, Predicates).

hidden(Name) :- \+ atom(Name), !.
hidden('<meta-call>').
hidden(Name) :- Name \== ($), sub_atom(Name, 0, _, _, $).

%   Loads a clause for each into a module of its own, and sees which are refused.
protected(Indicators, Protected) :-
    ask(( lists:nth1(Index, Indicators, Name/Arity),
          functor(Head, Name, Arity),
          atom_concat(trial, Index, Module),
          format(string(Text), "~k .", [(Head :- fail)]),
          open_string(Text, In),
          catch(load_files(Module:Module, [stream(In)]), _, true),
          \+ ( '$c_current_predicate'(_, Module:Head),
               '$get_predicate_attribute'(Module:Head, number_of_clauses, 1),
               \+ '$get_predicate_attribute'(Module:Head, imported, _)
             )
        ),
        Name/Arity, Protected).


                 /*******************************
                 *         LIBRARY FLAGS        *
                 *******************************/

:- table loads_eagerly/2, mutates/1.

loads_eagerly(File, File).
loads_eagerly(File, Loaded) :-
    loads_eagerly(File, Between),
    fact(Between, loads(How, Loaded, _)),
    How \== autoload.

mutates(File) :-
    \+ judged(File, private_state),
    (   member(Name, [setarg, nb_setarg, nb_linkarg, b_set_dict, nb_set_dict, nb_link_dict]),
        mentions(File, Name)
    ;   fact(File, loads(How, Loaded, _)),
        once(( How == reexport
             ; public_predicate(Loaded, Name/_), mentions(File, Name)
             )),
        mutates(Loaded)
    ).

library_flag(File, defines) :-
    once(( offers(File, Part),
           fact(Part, hook(term_expansion, _)),
           \+ judged(Part, defines_nothing)
         )).
library_flag(File, mutates) :-
    mutates(File).
library_flag(File, rewrites) :-
    once((   specs(File, [Spec|_]),
             direct_flag(Spec, rewrites)
         ;   loads_eagerly(File, Loaded),
             fact(Loaded, hook(_, Pattern)),
             \+ own_pattern(Loaded, Pattern),
             \+ judged(Loaded, keeps_meaning)
         )).

%   Part is File, a file that it reexports, or a piece of it that is no library.
offers(File, File).
offers(File, Part) :-
    fact(File, loads(How, Loaded, _)),
    (   How == reexport
    ->  offers(Loaded, Part)
    ;   specs(Loaded, []),
        Part = Loaded
    ).

own_pattern(File, Pattern) :-
    callable(Pattern),
    (   Pattern = (:- Directive)
    ->  nonvar(Directive)
    ;   functor(Pattern, Name, Arity, _),
        fact(File, export(Name/Arity))
    ).


                 /*******************************
                 *           PRINTING           *
                 *******************************/

:- dynamic iso_core/2.

%   swipl also calls threads and length/2 ISO, so iso.tsv decides.
read_iso_core :-
    module_property(swi_table, file(Script)),
    absolute_file_name('../src/program/catalog/data/iso.tsv', Table, [relative_to(Script)]),
    read_file_to_string(Table, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    forall(( member(Line, Lines),
             atomic_list_concat([pred, Name, Digits, Flags|_], '\t', Line),
             sub_atom(Flags, _, _, _, i),
             atom_number(Digits, Arity)
           ),
           assertz(iso_core(Name, Arity))).

print_header :-
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    format("# SWI-Prolog ~w.~w.~w, as printed by scripts/swi_table.pl. Do not edit.~n",
           [Major, Minor, Patch]),
    forall(member(Line,
                  [ "library SPECS MODULE FILE FLAGS: opens a section",
                    "  mutates: a call may change its arguments destructively",
                    "  rewrites: its expansion can change the meaning of ordinary clauses",
                    "  defines: its expansion can make predicates that have no visible head",
                    "op PRIORITY TYPE NAME",
                    "pred NAME ARITY FLAGS META ARGS FILE",
                    "  a autoloaded from here, n nonterminal, i ISO core, o dynamic or multifile,",
                    "  p cannot be redefined, t module-transparent with no meta-predicate declaration"
                  ]),
           format("# ~w~n", [Line])).

print_builtins :-
    fresh_predicates(system, System),
    pairs_keys(System, Indicators),
    protected(Indicators, Protected),
    row([library, system, system, -, -]),
    forall(member(Name/Arity-Properties, System),
           (   findall(flag(Flag),
                       (   iso_core(Name, Arity), Flag = i
                       ;   memberchk(Name/Arity, Protected), Flag = p
                       ),
                       Flags),
               append(Flags, Properties, All),
               print_predicate(system, Name/Arity, All)
           )),
    fresh_predicates(user, User),
    row([library, user, user, -, -]),
    forall(( member(PI-Properties, User),
             predicate_flag(Properties, o),
             \+ memberchk(imported_from(_), Properties)
           ),
           (   exclude([Property]>>(Property = file(_)), Properties, Fileless),
               print_predicate(system, PI, Fileless)
           )).

print_library(Specs, File) :-
    atomic_list_concat(Specs, ',', SpecField),
    (   fact(File, module(Module)) -> true ; Module = (-) ),
    home_relative(File, Relative),
    findall(Flag, library_flag(File, Flag), Flags),
    field(Flags, ',', FlagField),
    row([library, SpecField, Module, Relative, FlagField]),
    forall(order_by([asc(Name), asc(Type)], distinct(library_op(File, op(Priority, Type, Name)))),
           row([op, Priority, Type, Name])),
    findall(PI-Properties, library_predicate(File, PI, Properties), Predicates0),
    sort(1, @<, Predicates0, Predicates),
    forall(member(PI-Properties, Predicates),
           (   findall(flag(a), autoloads(PI, File), Autoload),
               append(Autoload, Properties, All),
               print_predicate(File, PI, All)
           )).

library_op(File, op(Priority, Type, Name)) :- fact(File, op(Priority, Type, Name)).
library_op(File, Op) :- loads_eagerly(File, Loaded), fact(Loaded, global(Op)).
library_op(File, Op) :- fact(File, module(pce)), xpce_op(Op).

library_predicate(File, Name/Arity, Properties) :-
    probed(File),
    !,
    reported(File, Name, Arity, Reported),
    findall(non_terminal, fact(File, flag(Name/Arity, n)), Declared),
    append(Reported, Declared, Properties).
library_predicate(File, PI, Properties) :-
    public_predicate(File, PI),
    (   origin(File, PI, [], Origin, Original) -> true ; Origin = File, Original = PI ),
    findall(Property, read_property(Origin, Original, Property), Properties).

%   The file whose text defines what File knows as PI.
origin(File, Name/Arity, _, File, Name/Arity) :- defined(File, Name, Arity, _).
origin(File, PI, Seen, Origin, Original) :-
    fact(File, loads(_, Loaded, Imports)),
    \+ memberchk(Loaded, Seen),
    public_predicate(Loaded, PI0),
    imported_as(Imports, PI0, PI),
    (   origin(Loaded, PI0, [File|Seen], Origin, Original)
    ->  true
    ;   Origin = Loaded, Original = PI0
    ).

read_property(File, PI, meta_predicate(Head)) :- fact(File, meta(PI, Head)).
read_property(File, PI, Property) :-
    fact(File, flag(PI, Flag)),
    memberchk(Flag-Property, [n-non_terminal, o-(dynamic), t-transparent]).
read_property(File, Name/Arity, file(Source)) :-
    (   defined(File, Name, Arity, Source) -> true ; Source = File ).

autoloads(Name/Arity, File) :-
    '$find_library'(user, Name, Arity, _, Library),
    resolve(Library, File, File).

print_predicate(Section, Name/Arity, Properties) :-
    findall(Flag, ( member(Flag, [a, n, i, o, p, t]), predicate_flag(Properties, Flag) ), Flags),
    field(Flags, '', FlagField),
    (   memberchk(meta_predicate(Head), Properties)
    ->  findall(Meta, ( arg(_, Head, Spec), meta_argument(Spec, Meta) ), Metas)
    ;   Metas = []
    ),
    field(Metas, ',', MetaField),
    (   memberchk(file(Defining), Properties) -> true ; Defining = Section ),
    (   argument_names(Section, Defining, Name, Arity, Names0)
    ->  distinct_names(Names0, Names)
    ;   Names = []
    ),
    field(Names, ',', NameField),
    (   Defining \== Section, source_field(Defining, FileField) -> true ; FileField = (-) ),
    row([pred, Name, Arity, FlagField, MetaField, NameField, FileField]).

%   The boot files keep the path of the machine that compiled them.
source_field(File, Relative) :- home_relative(File, Relative), !.
source_field(File, Relative) :-
    file_base_name(File, Base),
    atom_concat('boot/', Base, Relative),
    resolve(swi(Relative), '.', _).

predicate_flag(Properties, Flag) :- memberchk(flag(Flag), Properties), !.
predicate_flag(Properties, n) :- memberchk(non_terminal, Properties).
predicate_flag(Properties, o) :-
    once(( memberchk(dynamic, Properties) ; memberchk(multifile, Properties) )).
predicate_flag(Properties, t) :-
    memberchk(transparent, Properties),
    \+ memberchk(meta_predicate(_), Properties).

meta_argument(Spec, Meta) :-
    (   ( integer(Spec) ; memberchk(Spec, [^, //, :]) ) -> Meta = Spec ; Meta = (?) ).

argument_names(system, Defining, Name, Arity, Names) :-
    !,
    (   manual(Name, Arity, core, Names)
    ;   source_field(Defining, Relative),
        resolve(swi(Relative), '.', File),
        scan(File),
        documented(File, Name, Arity, Names)
    ).
argument_names(Section, Defining, Name, Arity, Names) :-
    (   documented(Defining, Name, Arity, Names)
    ;   documented(Section, Name, Arity, Names)
    ;   probed(Section),
        manual(Name, Arity, _, Names)
    ).

field([], _, -) :- !.
field(Items, Separator, Field) :- atomic_list_concat(Items, Separator, Field).

row(Fields) :-
    atomic_list_concat(Fields, '\t', Line),
    format("~w~n", [Line]).
