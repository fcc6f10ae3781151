% Rescue, second step: disjointness and functionality. The rescued inclusions are `added`.
%
% One written disjointness entails all pairs from below its two ends. These are never listed. From a
% pair that the outcome keeps, climb along the kept inclusions for as long as it keeps the pair.
% On either side the climb ends at a root or just below a dropped pair, and only such pairs are due.
{% include "evolution/rescue.lp" %}

% A dropped disjointness is gone in each of its forms.
gone(One, Other; Other, One) :- dropped(excludes(One, Other)).
gone(role(-Q), role(-R)) :- gone(role(Q), role(R)).

% What lay under each end of an old constraint?
written(Left, Right) :- disjoint(Left, Right, (kept; removed)).
under(End, End) :- written(End, _).
under(Role, Role) :- functional(Role, (kept; removed)).
under(Sub, End) :- was(Sub, Sup), under(Sup, End).

% Neither ∃Q.A nor a foreign node stands in a derived disjointness, so a climb passes through them.
composite(Node) :- foreign(Node).
composite(some(Q, Filler)) :- qualified(Q, Filler).
rung(Sub, Sup) :- inclusion(Sub, Sup, (logic; kept)).

% A root is an end, or a node whose way to that end began with a removed inclusion.
last(End, End) :- written(End, _).
last(Sub, End) :- inclusion(Sub, Sup, removed), under(Sup, End).
last(Sub, End) :- last(Sup, End), composite(Sup), rung(Sub, Sup).
root(Node, End) :- last(Node, End), not composite(Node).

% A disjointness is shaken if it is removed, or if one of its ends has another root than itself.
shaken(Left, Right) :- disjoint(Left, Right, removed).
shaken(Left, Right; Right, Left) :- written(Left, Right), root(Node, Left), Node != Left.

% A node that lost no pair with all under an end speaks for the roots that are now strictly below it.
higher(Node, Node) :- root(Node, End), shaken(End, _).
higher(Node, Sup) :- higher(Node, Sub), step(Sub, Sup).
lower(Node, Node) :- higher(Node, Node).
lower(Node, Sub) :- lower(Node, Sup), step(Sub, Sup), not not higher(Node, Sub).
strictly_higher(Node, Sup) :- higher(Node, Sup), not lower(Node, Sup), not composite(Sup).
gone_under(Node, End) :- gone(Node, Other), under(Other, End).
opposite(Node, Right) :- strictly_higher(_, Node), under(Node, Left), shaken(Left, Right).
speaks(Node, Right) :- opposite(Node, Right), not gone_under(Node, Right).
head(Node, Left, Right) :- root(Node, Left), shaken(Left, Right),
                           #false : strictly_higher(Node, Sup), speaks(Sup, Right).

% The climb may end at two roots.
summit(One, Other) :- head(One, Left, Right), head(Other, Right, Left), One < Other.

% Or it ends just below a dropped pair, on one side or on both.
hangs(Sub, Sup) :- gone(Sup, _), rung(Sub, Sup), not composite(Sup).
hangs(Sub, Top) :- hangs(Sup, Top), composite(Sup), rung(Sub, Sup).
child(Sub, Sup) :- hangs(Sub, Sup), not composite(Sub).
torn_child(Sub, Sup) :- child(Sub, Sup), gone(Sub, _).
gone_at_a_root(Sup, Other) :- gone(Sup, Other), not not root(Other, _).
summit(One, Other) :- gone_at_a_root(Sup, Other), child(One, Sup).
beneath(One, Other) :- gone(Sup, Other), torn_child(One, Sup), not gone(One, Other).
summit(One, Other) :- beneath(One, Other), not not beneath(Other, One).

% Such a pair is due to follow again, unless the outcome drops it.
due(One, Other) :- summit(One, Other), One < Other, not gone(One, Other).
due(Other, One) :- summit(One, Other), Other < One, not gone(One, Other).

% What lies above the ends of the pairs that are due?
above(Node, Node) :- due(Node, _).
above(Node, Node) :- due(_, Node).
above(some(Q), some(Q); some(-Q), some(-Q)) :- above(role(Q), role(Q)).
above(Node, Node) :- unbound(Node).
above(Start, Sup) :- above(Start, Sub), step(Sub, Sup).

% Most of them still follow from a disjointness that stays.
still_apart(One, Other) :- disjoint(One, Other, Axiom), applies(Axiom).
faces(Node, End) :- above(Node, End), not not still_apart(End, _).
barred(Node, Right) :- faces(Node, Left), still_apart(Left, Right).
covered(One, Other) :- due(One, Other), faces(Other, Right), not not barred(One, Right).
lost(excludes(One, Other)) :- due(One, Other), not covered(One, Other).

% A rescued disjointness works like any other.
may_be_apart(One, Other) :- still_apart(One, Other).
may_be_apart(One, Other; Other, One) :- lost(excludes(One, Other)).
may_be_apart(role(-Q), role(-R)) :- may_be_apart(role(Q), role(R)).
apart(One, Other) :- still_apart(One, Other).
apart(One, Other; Other, One) :- rescue(excludes(One, Other)).
apart(role(-Q), role(-R); role(-R), role(-Q)) :- rescue(excludes(role(Q), role(R))).

% Which disjointness may lie above a pair? To start from the pair spares the grounder the rest.
over(Node, End) :- above(Node, End), not not may_be_apart(End, _).
between(One, Other, Left, Right) :- asked(One, Other), over(One, Left), over(Other, Right),
                                    not not may_be_apart(Left, Right).

% B ⊑ … ⊑ C,  B' ⊑ … ⊑ C',  C ⊑ ¬C'  ⟹  B ⊑ ¬B'
asked(One, Other) :- lost(excludes(One, Other)).
separate(One, Other) :- between(One, Other, Left, Right), apart(Left, Right).
follows(excludes(One, Other)) :- separate(One, Other).

% ∃Q ⊑ ¬∃R  ⟹  Q ⊑ ¬R
asked(some(Q), some(R); some(-Q), some(-R)) :- lost(excludes(role(Q), role(R))).
follows(excludes(role(Q), role(R); role(-Q), role(-R))) :- separate(some(Q), some(R)).

% P ⊑ … ⊑ Q,  funct Q  ⟹  funct P
unbound(Role) :- functional(Top, (kept; removed)), under(Role, Top), not foreign(Role),
                 not dropped(functional(Role)).
lost(functional(Role)) :- unbound(Role).
single(Role) :- functional(Role, Axiom), applies(Axiom).
single(Role) :- rescue(functional(Role)).
follows(functional(Role)) :- lost(functional(Role)), above(Role, Higher), single(Higher).

% Where there is a choice, rescue what speaks of named concepts.
#heuristic rescue(excludes(One, some(Q))) : lost(excludes(One, some(Q))). [2@1, false]
#heuristic rescue(excludes(some(Q), Other)) : lost(excludes(some(Q), Other)). [2@1, false]
