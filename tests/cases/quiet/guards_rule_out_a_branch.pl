name_of(point(_, _), point).
name_of(line(_, _), line).
describe(Name) :-
    Shape = circle,
    (   compound(Shape)
    ->  name_of(Shape, Name)
    ;   Shape == square
    ->  Shape = square, Name = square
    ;   Name = Shape
    ).
ok :- describe(circle).
