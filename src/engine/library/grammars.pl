% library(dcg/basics) and library(dcg/high_order).

string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

string_without(Ends, Codes) -->
    { string(Ends) -> string_codes(Ends, List) ; listed_(Ends), List = Ends },
    up_to_(List, Codes).

up_to_(Ends, [Code|Codes]) --> [Code], { \+ memberchk(Code, Ends) }, !, up_to_(Ends, Codes).
up_to_(_, []) --> [].

% The next code, if it is bound and of the type.
typed_(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.

blank --> typed_(space, _).

blanks --> ( blank -> blanks ; [] ).

white --> typed_(white, _).

whites --> ( white -> whites ; [] ).

nonblank(Code) --> [Code], { code_type(Code, graph) }.

nonblanks([Code|Codes]) --> nonblank(Code), !, nonblanks(Codes).
nonblanks([]) --> [].

blanks_to_nl --> ( blank_code_(Code) -> ( { Code == 0'\n } -> [] ; blanks_to_nl ) ; eos ).

blank_code_(Code) --> [Code], { nonvar(Code) -> code_type(Code, space) ; '$unusual' }.

eos([], []).

eol --> ( `\n` -> [] ; `\r\n` -> [] ; eos ).

remainder(Rest, Rest, []).

alpha_to_lower(Lower) -->
    [Code],
    { ( var(Code) ; nonvar(Lower), \+ ( integer(Lower), Lower > 0, Lower < 128 ) ) -> '$unusual' ; code_type(Code, alpha), code_type(Code, to_upper(Own)), Lower = Own }.

digit(Code) --> [Code], { code_type(Code, digit) }.

digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

xdigit(Weight) --> [Code], { code_type(Code, xdigit(Weight)) }.

xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

xinteger(N) --> { integer(N) }, !, { format(atom(Digits), '~16r', [N]) }, spelt_(Digits).
xinteger(N) -->
    { var(N) -> true ; '$unusual' },
    known_input_,
    ( `-` -> { Sign = -1 } ; `+` -> { Sign = 1 } ; { Sign = 1 } ),
    xdigit(First),
    xdigits(More),
    { hexadecimal_(More, First, Size), N is Sign * Size }.

hexadecimal_([], N, N).
hexadecimal_([Weight|Weights], Old, N) :- New is Old * 16 + Weight, hexadecimal_(Weights, New, N).

prolog_var_name(Name) -->
    { ( var(Name) ; atom(Name) ) -> true ; '$unusual' },
    known_input_,
    variable_name_(Own),
    { Name = Own }.

variable_name_(Name) -->
    ascii_code_(First),
    { First == 0'_ -> true ; code_type(First, upper) },
    name_codes_(More),
    { atom_codes(Name, [First|More]) }.

name_codes_([Code|Codes]) --> ascii_code_(Code), { code_type(Code, csym) }, !, name_codes_(Codes).
name_codes_([]) --> [].

ascii_code_(Code) --> [Code], { integer(Code), Code > 0, Code < 128 -> true ; '$unusual' }.

integer(N) --> { integer(N) }, !, spelt_(N).
integer(N) --> { var(N) -> true ; '$unusual' }, known_input_, signed_digits_(Codes, []), { number_codes(N, Codes) }.

float(X) --> { float(X) }, !, spelt_(X).
float(X) --> { var(X) -> true ; '$unusual' }, number(Own), { float(Own), X = Own }.

number(X) --> { number(X) }, !, spelt_(X).
number(X) -->
    { var(X) -> true ; '$unusual' },
    known_input_,
    signed_digits_(Codes, Fraction),
    ( `.`, digit(First) -> digits(More), { append([0'., First|More], Exponent, Fraction) } ; { Fraction = Exponent } ),
    ( ( `e` ; `E` ) -> signed_digits_(Power, []), { Exponent = [0'e|Power] } ; { Exponent = [] } ),
    { number_codes(X, Codes) }.

atom(Atom) --> { atomic(Atom) -> true ; '$unusual' }, spelt_(Atom).

% Codes are a sign, if there is one, and at least one digit, before Tail.
signed_digits_(Codes, Tail) -->
    ( `-` -> { Codes = [0'-|Unsigned] } ; `+` -> { Codes = Unsigned } ; { Codes = Unsigned } ),
    digit(First),
    digits(More),
    { append([First|More], Tail, Unsigned) }.

known_input_(Input, Input) :- ( ground(Input), ( Input = [] ; Input = [_|_] ) -> true ; '$unusual' ).

spelt_(Atomic, Input, Rest) :- atom_codes(Atomic, Codes), append(Codes, Rest, Input).

sequence(Element, [Item|Items]) --> call(Element, Item), sequence(Element, Items).
sequence(_, []) --> [].

sequence(Element, Separator, Items) -->
    (   { var(Separator) }
    ->  { '$unusual' }
    ;   { var(Items) }
    ->  separated_(Items, Element, Separator, first)
    ;   { listed_(Items) },
        each_separated_(Items, Element, Separator)
    ).

sequence(Start, Element, Separator, End, Items) --> phrase_(Start), sequence(Element, Separator, Items), phrase_(End), !.

% A separator commits to the item before it, and to there being another.
separated_(Items, Element, Separator, Place) -->
    (   call(Element, Item)
    *-> { Items = [Item|More] },
        ( phrase_(Separator) -> !, separated_(More, Element, Separator, later) ; { More = [] } )
    ;   { Place == first, Items = [] }
    ).

each_separated_([], _, _) --> [].
each_separated_([Item|Items], Element, Separator) -->
    call(Element, Item),
    ( { Items == [] } -> [] ; phrase_(Separator), each_separated_(Items, Element, Separator) ).

optional(Wanted, Otherwise) --> ( phrase_(Wanted) -> [] ; phrase_(Otherwise) -> [] ).

foreach(Generator, Element) --> foreach(Generator, Element, []).

% Each solution of the generator gives an instance of the two bodies. All instances share the other variables.
foreach(Generator, Element, Separator) -->
    { '$witness'(Generator, Element-Separator, Others, _),
      '$witness'(Others, Element-Separator, Shared, _),
      findall(Shared, Generator, Rows)
    },
    each_row_(Rows, Others-Shared-Element-Separator).

each_row_([], _) --> [].
each_row_([Row|Rows], Pattern) -->
    { Pattern = Others-_-_-_, copy_term(Pattern, Others-Row-Element-Separator) },
    phrase_(Element),
    ( { Rows == [] } -> [] ; phrase_(Separator), each_row_(Rows, Pattern) ).

phrase_(Body, Input, Rest) :-
    ( nonvar(Body), may_be_list_(Input), may_be_list_(Rest) -> '$parse'(Body, Input, Rest) ; '$unusual' ).

may_be_list_(Term) :- ( var(Term) ; Term = [] ; Term = [_|_] ).
