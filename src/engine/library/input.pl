% Reading standard input, on top of read/1 and get_code/1.

current_input(Stream) :- ( var(Stream) -> Stream = '$stream'(input) ; '$unusual' ).

read(Stream, Term) :- '$standard_input'(Stream), read(Term).

read_term(Term, Options) :- ( Options == [] -> read(Term) ; '$unusual' ).

read_term(Stream, Term, Options) :- '$standard_input'(Stream), read_term(Term, Options).

get_char(Stream, Char) :- '$standard_input'(Stream), get_char(Char).

peek_char(Stream, Char) :- '$standard_input'(Stream), peek_char(Char).

get_code(Stream, Code) :- '$standard_input'(Stream), get_code(Code).

peek_code(Stream, Code) :- '$standard_input'(Stream), peek_code(Code).

get0(Code) :- get_code(Code).

get(Code) :- get_code(Next), ( code_type(Next, space) -> get(Code) ; Code = Next ).

skip(Code) :- ( integer(Code) -> codes_before_([Code], _, _) ; '$unusual' ).

read_line_to_codes(Stream, Codes) :- '$standard_input'(Stream), codes_before_(`\n`, _, Line), Codes = Line.

read_line_to_string(Stream, String) :- read_string(Stream, "\n", "\r", _, String).

read_string(Stream, Separators, Padding, Separator, String) :-
    '$standard_input'(Stream),
    string_codes(Separators, Ends),
    string_codes(Padding, Blanks),
    skip_padding_(Blanks),
    codes_before_(Ends, End, Codes),
    string_codes(Padded, Codes),
    split_string(Padded, "", Padding, [Own]),
    ( var(String) -> true ; string(String) -> true ; '$unusual' ),
    Separator = End,
    String = Own.

skip_padding_(Blanks) :- peek_code(Next), ( memberchk(Next, Blanks) -> get_code(_), skip_padding_(Blanks) ; true ).

% Reads up to one of Ends, which is End.
codes_before_(Ends, End, Codes) :-
    get_code(Next),
    ( memberchk(Next, Ends) -> End = Next, Codes = [] ; Codes = [Next|More], codes_before_(Ends, End, More) ).

ttyflush.

put(Code) :- ( integer(Code) -> char_code(Char, Code), put_char(Char) ; '$unusual' ).

flush_output(Stream) :- '$standard_output'(Stream).

% Nothing that the solver knows can tell that time has passed.
sleep(Seconds) :- ( number(Seconds) -> true ; '$unusual' ).
