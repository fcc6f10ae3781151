% A tried item is blocked if it empties something that must exist.
empties(Item, Sub) :- new_step(Item, Sub, Sup), empty(kept, Sup).
empties(Item, Sub) :- empties(Item, Sup), new_step(Item, Sub, Sup).
empties(Item, Sub) :- empties(Item, Sup), step(kept, Sub, Sup), not required(Sup).
empties(Item, X) :- empties(Item, Demanded), demands(X, Demanded).
blocked(Item) :- empties(Item, X), required(X).

% It may also give the functional role to a second pair of a key group, or to two at once.
in_force(Group) :- key_group(Group, Axiom), holds(Axiom).
taken(Group) :- key_member(Group, Pair, Role), leads(kept, Pair, Role).
enters(Item, Group, Pair) :- gains(Item, Pair, Role), key_member(Group, Pair, Role),
                             not leads(kept, Pair, Role).
blocked(Item) :- enters(Item, Group, _), in_force(Group), taken(Group).
blocked(Item) :- enters(Item, Group, _), in_force(Group),
                 #count { Pair : enters(Item, Group, Pair) } > 1.
