% The built-ins on text that have several answers, and those that write.

atom_concat(Front, Back, Both) :- concat_(Front, Back, Both, atom, atom_concat/3).

string_concat(Front, Back, Both) :- concat_(Front, Back, Both, string, string_concat/3).

concat_(Front, Back, Both, Holder, Predicate) :-
    (   var(Both), ( var(Front) ; var(Back) )
    ->  texts_or_open_([Front, Back]),
        throw_(instantiation_error, Predicate)
    ;   var(Front), var(Back)
    ->  ( Front == Back -> '$unusual' ; part_(Holder, Both, 0, Length, After, Front) ),
        '$slice'(Holder, Both, Length, After, Back)
    ;   '$concat'(Front, Back, Both, Holder)
    ).

texts_or_open_([]).
texts_or_open_([Text|Texts]) :- ( ( var(Text) ; atomic(Text), Text \== [] ; atom(Text) ) -> texts_or_open_(Texts) ; '$unusual' ).

sub_atom(Text, Before, Length, After, Part) :- sub_text_(atom, sub_atom/5, Text, Before, Length, After, Part).

sub_string(Text, Before, Length, After, Part) :- sub_text_(string, sub_string/5, Text, Before, Length, After, Part).

sub_text_(Holder, Predicate, Text, Before, Length, After, Part) :-
    texts_or_open_([Text, Part]),
    (   \+ ( small_or_open_(Before), small_or_open_(Length), small_or_open_(After) )
    ->  '$unusual'
    ;   var(Text)
    ->  throw_(instantiation_error, Predicate)
    ;   part_(Holder, Text, Before, Length, After, Part)
    ).

part_(_, Text, Before, Length, After, Part) :-
    nonvar(Part),
    !,
    atom_length(Text, Size),
    atom_length(Part, Length),
    '$places'(Text, Part, Places),
    member(Before, Places),
    After is Size - Before - Length.
part_(Holder, Text, Before, Length, After, Part) :-
    atom_length(Text, Size),
    ( var(Before), nonvar(Length), nonvar(After) -> Before is Size - Length - After ; true ),
    between(0, Size, Before),
    Room is Size - Before,
    ( nonvar(After) -> Length is Room - After ; true ),
    between(0, Room, Length),
    After is Room - Length,
    '$slice'(Holder, Text, Before, Length, Part).

atomic_list_concat(Parts, Atom) :-
    (   plain_parts_(Parts)
    ->  '$join'(atom, Parts, '', Atom)
    ;   texts_with_holes_(Parts),
        throw_(instantiation_error, atomic_list_concat/2)
    ).

atomic_list_concat(Parts, Separator, Atom) :-
    texts_or_open_([Separator, Atom]),
    (   var(Separator)
    ->  '$unusual'
    ;   plain_parts_(Parts)
    ->  '$join'(atom, Parts, Separator, Atom)
    ;   texts_with_holes_(Parts), var(Atom), \+ atom_length(Separator, 0)
    ->  throw_(instantiation_error, atomic_list_concat/3)
    ;   ( atom_length(Separator, 0) ; '$skip_items'(Parts, Count, _), between(1, Count, N), nth1(N, Parts, Part), nonvar(Part), \+ atom(Part) )
    ->  '$unusual'
    ;   '$split'(Atom, Separator, Parts)
    ).

plain_parts_(Parts) :- is_list(Parts), ground(Parts).

texts_with_holes_(Parts) :- open_(Parts), \+ \+ ( once_closed_(Parts), texts_or_open_(Parts) ).

once_closed_(List) :- '$skip_items'(List, _, []).

atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).

atomics_to_string(Parts, Separator, String) :-
    ( plain_parts_(Parts), nonvar(Separator) -> '$join'(string, Parts, Separator, String) ; '$unusual' ).

concat_atom(Parts, Atom) :- ( plain_parts_(Parts) -> atomic_list_concat(Parts, Atom) ; '$unusual' ).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

string_to_atom(String, Atom) :- ( nonvar(String), nonvar(Atom) -> '$unusual' ; atom_string(Atom, String) ).

term_to_atom(Term, Atom) :- term_text_(atom, Term, Atom).

term_string(Term, String) :- term_text_(string, Term, String).

term_text_(Holder, Term, Text) :-
    (   nonvar(Text)
    ->  '$read_term'(Text, Term)
    ;   ground(Term), \+ ( sub_term(Part, Term), compound(Part), functor(Part, '$VAR', 1) )
    ->  '$capture',
        writeq(Term),
        '$captured'(Holder, Text)
    ;   '$unusual'
    ).

normalize_space(Sink, Text) :-
    sink_(Sink, _, _),
    ( atomic(Text), string_codes(Text, Codes), \+ ( member(Code, Codes), Code > 127 ) -> true ; '$unusual' ),
    atom_string(Text, String),
    split_string(String, " \t\n\v\f\r", " \t\n\v\f\r", Words),
    '$join'(atom, Words, ' ', Normal),
    format(Sink, '~a', [Normal]).

char_type(Character, Type) :- character_(chars, Character, Type).

code_type(Character, Type) :- character_(codes, Character, Type).

character_(Holder, Character, Type) :- nonvar(Character), !, '$character_type'(Character, Type, Holder).
character_(Holder, Character, Type) :-
    ( nonvar(Type), \+ functor(Type, to_lower, 1), \+ functor(Type, to_upper, 1), Type \= xdigit(_) -> true ; '$unusual' ),
    between(0, 127, Code),
    '$character_type'(Code, Type, Holder),
    ( Holder == codes -> Character = Code ; char_code(Character, Code) ).
character_(_, _, Type) :-
    \+ ( Type = digit(_) ; Type == digit ; compound(Type), arg(1, Type, Other), nonvar(Other), '$character_type'(Other, ascii, codes) ),
    '$stop'('the characters beyond ASCII depend on the locale').

gensym(Stem, Atom) :-
    ( atom(Stem), var(Atom) -> true ; '$unusual' ),
    atom_concat('$gs_', Stem, Key),
    '$get_flag'(Key, Last),
    Next is Last + 1,
    '$set_flag'(Key, Next),
    atom_concat(Stem, Next, Atom).

writeln(Term) :- write(Term), nl.

nl(Stream) :- '$standard_output'(Stream), nl.

write(Stream, Term) :- '$standard_output'(Stream), write(Term).

writeq(Stream, Term) :- '$standard_output'(Stream), writeq(Term).

writeln(Stream, Term) :- '$standard_output'(Stream), writeln(Term).

format(Template) :- '$format'(Template, []).

format(Template, Arguments) :- '$format'(Template, Arguments).

format(Stream, Template, Arguments) :- Stream == user_error, !, captured_(format(Template, Arguments), codes, _).
format(Stream, Template, Arguments) :- atom(Stream), !, '$standard_output'(Stream), '$format'(Template, Arguments).
format(Sink, Template, Arguments) :- sink_(Sink, Holder, Text), captured_(format(Template, Arguments), Holder, Text).

with_output_to(Sink, Goal) :- sink_(Sink, Holder, Text), captured_(call(Goal), Holder, Text).

sink_(Sink, Holder, Text) :- ( compound(Sink), Sink =.. [Holder, Text], memberchk(Holder, [atom, string, codes, chars]) -> true ; '$unusual' ).

captured_(Job, Holder, Text) :-
    '$capture',
    (   guarded_(Job, _)
    ->  '$captured'(Holder, Text)
    ;   '$captured'(atom, _),
        fail
    ).

% As catch/3, whose goal could not be a helper.
guarded_(Job, Catcher) :- job_(Job), '$leave_catch'(Catcher).
guarded_(_, _) :- '$ball'(Ball), '$captured'(atom, _), throw(Ball).

job_(format(Template, Arguments)) :- '$format'(Template, Arguments).
job_(call(Goal)) :- call(Goal).
