% library(strings), without its quasi quotations.

string_lines(String, Lines) :-
    (   var(String)
    ->  ( is_list(Lines) -> ended_lines_(Lines, Parts) ; '$unusual' ),
        '$join'(string, Parts, '', String)
    ;   lines_and_end_(String, Own, _),
        Lines = Own
    ).

ended_lines_([], []).
ended_lines_([Line|Lines], [Line, '\n'|Parts]) :- simple_text_(Line), ended_lines_(Lines, Parts).

simple_text_(Text) :- ( ( atom(Text) ; string(Text) ) -> true ; '$unusual' ).

% End is [""] if the text is empty or ends in a newline, and else [].
lines_and_end_(Text, Lines, End) :-
    simple_text_(Text),
    split_string(Text, "\n", "", Parts),
    ( append(Front, [""], Parts) -> Lines-End = Front-[""] ; Lines-End = Parts-[] ).

join_lines_(Lines, End, String) :-
    append(Lines, End, Parts),
    ( ( var(String) ; string(String) ) -> '$join'(string, Parts, '\n', String) ; '$unusual' ).

indent_lines(Prefix, In, Out) :- indent_(nonblank, Prefix, In, Out).

indent_lines(Filter, Prefix, In, Out) :- indent_(passing(Filter), Prefix, In, Out).

indent_(Which, Prefix, In, Out) :-
    simple_text_(Prefix),
    lines_and_end_(In, Lines, End),
    indent_each_(Lines, Which, Prefix, Indented),
    join_lines_(Indented, End, Out).

indent_each_([], _, _, []).
indent_each_([Line|Lines], Which, Prefix, [New|Indented]) :-
    ( is_to_indent_(Which, Line) -> string_concat(Prefix, Line, New) ; New = Line ),
    indent_each_(Lines, Which, Prefix, Indented).

is_to_indent_(nonblank, Line) :- split_string(Line, "", " \t", [Rest]), Rest \== "".
is_to_indent_(passing(Filter), Line) :- call(Filter, Line).

dedent_lines(In, Out, Options) :-
    lines_and_end_(In, Lines, End),
    ( ground(Options) -> option(chars(Characters), Options, " \t") ; '$unusual' ),
    (   option(tab(Width), Options), ( \+ of_type_(positive_integer, Width) ; sub_string(In, _, _, _, "\t") )
    ->  '$unusual'
    ;   true
    ),
    ( string(Characters) -> string_codes(Characters, Blanks) ; of_type_(codes, Characters) -> Blanks = Characters ; '$unusual' ),
    shared_margin_(Lines, Blanks, none, Margin),
    dedent_each_(Lines, Margin, Dedented),
    join_lines_(Dedented, End, Out).

% The blank codes with which all lines start that have other codes too, or none if there is no such line.
shared_margin_([], _, Margin, Margin).
shared_margin_([Line|Lines], Blanks, Old, Margin) :-
    string_codes(Line, Codes),
    (   margin_(Codes, Blanks, Own)
    ->  ( Old == none -> New = Own ; common_prefix_(Old, Own, New) )
    ;   New = Old
    ),
    shared_margin_(Lines, Blanks, New, Margin).

margin_([Code|Codes], Blanks, Margin) :-
    ( memberchk(Code, Blanks) -> Margin = [Code|More], margin_(Codes, Blanks, More) ; Margin = [] ).

common_prefix_([Code|Some], [Code|Others], [Code|Common]) :- !, common_prefix_(Some, Others, Common).
common_prefix_(_, _, []).

% A line that lacks the margin is blank, and becomes empty.
dedent_each_([], _, []).
dedent_each_([Line|Lines], Margin, [New|Dedented]) :-
    string_codes(Line, Codes),
    ( append(Margin, Rest, Codes) -> string_codes(New, Rest) ; New = "" ),
    dedent_each_(Lines, Margin, Dedented).

interpolate_string(In, Out, Map, Options) :-
    simple_text_(In),
    ( ground(Map-Options), is_list(Map), \+ option(goals(_), Options), var(Out) -> true ; '$unusual' ),
    string_codes(In, Template),
    fill_in_(Template, Map, Codes),
    string_codes(Out, Codes).

fill_in_([], _, []).
fill_in_([Code|Template], Map, Codes) :-
    (   placeholder_(Name, Default, [Code|Template], Rest)
    ->  (   memberchk(Name=Value, Map)
        ->  format(codes(Text), '~w', [Value])
        ;   Default == none
        ->  existence_error(template_var, Name)
        ;   Text = Default
        ),
        append(Text, More, Codes),
        fill_in_(Rest, Map, More)
    ;   Codes = [Code|More],
        fill_in_(Template, Map, More)
    ).

% {Name} or {Name,Default}.
placeholder_(Name, Default) --> `{`, variable_name_(Name), ( `,` -> up_to_(`}`, Default) ; { Default = none } ), `}`.
