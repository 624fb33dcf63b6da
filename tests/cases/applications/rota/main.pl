:- module(main, [main/0, week_cost/2, band/2]).
:- use_module(library(dcg/basics)).
:- use_module(library(readutil)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(plan).

:- dynamic booked/2.

main :-
    read_line_to_string(user_input, Line),
    (   Line == "quit"
    ->  true
    ;   string_codes(Line, Codes),
        phrase(command(Command), Codes),
        run(Command),
        main
    ).

command(plan(Days)) --> "plan", blanks, integer(Days).
command(cost(Shift)) --> "cost", blanks, shift(Shift).
command(clear) --> "clear".

shift(day(Hours)) --> "day", blanks, integer(Hours).
shift(night(Hours, 15)) --> "night", blanks, integer(Hours).

run(plan(Days)) :-
    once(rota([days(Days), most(3)], Pairs, Busiest)),
    forall(member(Day-Name, Pairs),
           ( assertz(booked(Day, Name)), format("~d: ~w~n", [Day, Name]) )),
    atom_concat('Busiest: ', Busiest, Message),
    writeln(Message).
run(cost(Shift)) :-
    shift_cost(Shift, Cost),
    band(Cost, Band),
    format("~2f is ~w~n", [Cost, Band]).
run(clear) :-
    save('rota.txt'),
    retractall(booked(_, _)).

save(File) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       forall(booked(Day, Name), write_term(Out, booked(Day, Name), [quoted(true), nl(true)])),
                       close(Out)).

%!  band(+Cost:number, -Band:atom) is det.
band(Cost, Band) :- Cost < 100, !, Band = low.
band(Cost, Band) :- Cost < 300, !, Band = medium.
band(_, high).

week_cost(Days, Total) :-
    findall(day(Hours), ( between(1, Days, Day), Hours is 6 + Day mod 2 ), Shifts),
    maplist(shift_cost, Shifts, Costs),
    affordable(Costs, Kept),
    sum_list(Kept, Total).

affordable([], []).
affordable([Cost|Costs], [Cost|Kept]) :- Cost =< 200, affordable(Costs, Kept).
affordable([Cost|Costs], Kept) :- Cost > 200, affordable(Costs, Kept).

initial(Name, Letter) :-
    sub_atom(Name, 0, 1, _, First),
    char_type(First, to_lower(Letter)).

:- begin_tests(rota).
test(initial, true(Letter == 'A')) :- initial(ada, Letter).
test(free, [true(Names == [ada, cyd])]) :- free_on(2, Names).
test(walk, all(Minutes == [7])) :- reachable(north, south, Minutes).
test(cost, [nondet]) :- week_cost(2, 260).
:- end_tests(rota).
