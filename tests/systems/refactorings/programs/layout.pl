%!  banner(+Title) is det.
%
%   Prints a title between lines.

banner(Title) :-
	write('--'),		% above
	% the title itself
	write(Title),
	write("two
   lines"),
	nl.			% below

nop(_).

report(Items) :-
    banner(report),  % first
    nop(Items),      % nothing
    length(Items, N),
    /* a block */
    format("~d é~n",
           [ N  % the count
           ]),
    nop(N).

summary(Items) :- length(Items, Count),
    % only here
    format("~d summed~n", [Count]), banner( % inside the call
        summary).

% small things
price(tea, P) :- % by weight
    P is 2 * 3,
    write(P).    % cheap
% large things
price(jam, P) :- % by the jar
    P is 5 * 3,
    write(P).    % dear
price(none, 0). tight(X):-X=1,X=Y,write(Y),Z= @ ,write(Z),Z== @ .

query(report([a])).
query(summary([a, b])).
query(price(_, _)).
query(tight(_)).
