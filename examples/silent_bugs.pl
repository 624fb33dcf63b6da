% Three bugs that Prolog loads without a word. Run `hornlens check` on this file.

% A cycle: Seen1 was meant on the left. SWI-Prolog builds an infinite list.
visit(Node, Seen, Seen1) :-
    Seen = [Node|Seen],
    sort(Seen, Seen1).

area(circle(R), A) :- A is pi * R * R.
area(rectangle(W, H), A) :- A is W * H.

% A call that no clause matches: a rectangle has two sides. It just fails.
square_area(Side, A) :-
    area(rectangle(Side), A).

% A unification that must fail: Entry is a pair with `-`, and is taken apart with `=`.
label(Key, Value, Label) :-
    Entry = Key-Value,
    print(Entry),
    Entry = (Label=_).
