price(tea, 3).
cheap(tea).
% Milk is dearer since March.
price(milk, 2).
main :- forall(price(X, _), writeln(X)).
