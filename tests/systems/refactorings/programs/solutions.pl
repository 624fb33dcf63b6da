age(ann, 7, red).
age(bob, 5, red).
age(cy, 7, blue).
age(di, 6, amber).

aged(Name, Age) :- age(Name, Age, _).
team(Team, Age, Name) :- age(Name, Age, Team).
older(Name) :- age(Name, Age, Team), age(_, Other, Team), Age > Other.
ignored(Name, _) :- age(Name, 7, _).
run(Goal) :- Goal.

by_age(Age, Names) :- bagof(Name, aged(Name, Age), Names).
by_both(Names) :- bagof(Name, team(_, _, Name), Names).
ordered(Team, Age, Names) :- bagof(Name, team(Team, Age, Name), Names).
hidden(Names) :- setof(Name, Age^aged(Name, Age), Names).
local(Names) :- setof(Name, ( age(Name, Age, _), Age > 5 ), Names).
quantified(Names) :- setof(Name, Age^Team^( team(Team, Age, Name), older(Name), Age > 5 ), Names).
dropped(X, Names) :- bagof(Name, ( member(X, [1, 2]), ignored(Name, X) ), Names).
twice(Groups) :- setof(Age-Names, bagof(Name, aged(Name, Age), Names), Groups).
counted(Age, Count) :- aggregate(count, Name^aged(Name, Age), Count).
all(Pairs) :- findall(Name-Next, ( aged(Name, Age), Next is Age + 1 ), Pairs).
total(Sum) :- aggregate_all(sum(Age), ( aged(Name, Age), Name \== bob ), Sum).
late(Names) :- bagof(Name, run(Age^aged(Name, Age)), Names).
unique(Age) :- distinct(( aged(Name, Age), atom(Name) )).
inner(Ages) :- bagof(Age, ( findall(Name, older(Name), [_|_]), aged(_, Age) ), Ages).

reds(Count) :- findall(N, age(N, _, red), Ns), length(Ns, Count), write(Ns).
blues(Count) :- findall(M, age(M, _, blue), Ms), length(Ms, Count), write(Ms).

group(red, Names) :- setof(Name, Age^age(Name, Age, red), Names).
group(any, Names) :- setof(Name, Age^age(Name, Age, _), Names).

query(by_age(_, _)).
query(by_both(_)).
query(ordered(_, _, _)).
query(hidden(_)).
query(local(_)).
query(quantified(_)).
query(dropped(_, _)).
query(twice(_)).
query(counted(_, _)).
query(all(_)).
query(total(_)).
query(late(_)).
query(unique(_)).
query(inner(_)).
query((reds(_), blues(_))).
query(group(_, _)).
