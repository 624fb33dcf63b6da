% library(dcg/basics), and the sequences of library(dcg/high_order).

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

optional(Wanted, Otherwise) --> known_input_, ( phrase_(Wanted) -> [] ; phrase_(Otherwise) ).

phrase_(Body, Input, Rest) :- ( nonvar(Body) -> '$parse'(Body, Input, Rest) ; '$unusual' ).
