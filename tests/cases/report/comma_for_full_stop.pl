fruit(fig).
fruit(plum),                                        % expect: syntax

nut(pecan).
snack :- nut(pecan), fruit(plum).
