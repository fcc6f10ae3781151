% Rescue, second step: disjointness and functionality. The rescued inclusions are `added`.
%
% One written disjointness entails all pairs from below its two ends. These are never listed. From a
% pair that the outcome keeps, climb along the kept inclusions for as long as it keeps the pair.
% On either side the climb ends at a root or just below a dropped pair, and only such pairs are due.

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
higher(Class, Class) :- root(Node, End), shaken(End, _), class(Node, Class).
higher(Class, Upper) :- higher(Class, Lower), rises(Lower, Upper).
level(Class, Class) :- higher(Class, Class).
level(Class, Lower) :- level(Class, Upper), rises(Lower, Upper), not not higher(Class, Lower).
strictly_higher(Class, Upper) :- higher(Class, Upper), not level(Class, Upper).
gone_under(Node, End) :- gone(Node, Other), under(Other, End).
speaks(Class, Right) :- strictly_higher(_, Class), class(Node, Class), not composite(Node),
                        under(Node, Left), shaken(Left, Right), not gone_under(Node, Right).
spoken_for(Class, Right) :- strictly_higher(Class, Upper), speaks(Upper, Right).
head(Node, Left, Right) :- root(Node, Left), shaken(Left, Right), class(Node, Class),
                           not spoken_for(Class, Right).

% The climb may end at two roots. If the two have changed sides, the same axiom keeps them apart.
changed_sides(Node, Left, Right) :- head(Node, Left, Right), disjoint(Left, Right, kept),
                                    class(Node, Lower), class(Right, Upper), higher(Lower, Upper).
adrift(Node, Left, Right) :- head(Node, Left, Right), not changed_sides(Node, Left, Right).
summit(One, Other) :- adrift(One, Left, Right), head(Other, Right, Left).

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

% B ⊑ … ⊑ C,  B' ⊑ … ⊑ C',  C ⊑ ¬C'  ⟹  B ⊑ ¬B';   and  ∃Q ⊑ ¬∃R  ⟹  Q ⊑ ¬R
% So a pair is shown by any disjointness above the classes of its ends, or above those of their ∃.
shown_at(One, Other, One, Other) :- due(One, Other).
shown_at(role(Q), role(R), some(Q), some(R); role(Q), role(R), some(-Q), some(-R)) :-
    due(role(Q), role(R)).
shown_above(One, Other, Left, Right) :- shown_at(One, Other, X, Y), class(X, Left), class(Y, Right).
above(Left, Left; Right, Right) :- shown_above(_, _, Left, Right).
above(Class, Class) :- unbound(Role), class(Role, Class).
above(Class, Upper) :- above(Class, Lower), rises(Lower, Upper).

% A pair is lost unless a disjointness that stays shows it.
still_apart(Left, Right) :- disjoint(X, Y, Axiom), applies(Axiom), class(X, Left), class(Y, Right).
faces(Class, End) :- above(Class, End), not not still_apart(End, _).
barred(Class, Right) :- faces(Class, Left), still_apart(Left, Right).
covered(One, Other) :- shown_above(One, Other, Left, Right), faces(Right, End),
                       not not barred(Left, End).
lost(excludes(One, Other)) :- due(One, Other), not covered(One, Other).

% A rescued disjointness works in each of its forms.
form(One, Other, One, Other; One, Other, Other, One) :- due(One, Other), not covered(One, Other).
form(One, Other, role(-Q), role(-R)) :- form(One, Other, role(Q), role(R)).
would_part(One, Other, Left, Right) :- form(One, Other, X, Y), class(X, Left), class(Y, Right).
may_be_apart(Left, Right) :- would_part(_, _, Left, Right).
apart(Left, Right) :- rescue(excludes(One, Other)), would_part(One, Other, Left, Right).

% Which of them may lie above a lost pair? To start from the pair spares the grounder the rest.
asked(Left, Right) :- shown_above(One, Other, Left, Right), not covered(One, Other).
over(Class, End) :- above(Class, End), not not may_be_apart(End, _).
between(One, Other, Left, Right) :- asked(One, Other), over(One, Left), over(Other, Right),
                                    not not may_be_apart(Left, Right).
separate(One, Other) :- between(One, Other, Left, Right), apart(Left, Right).
follows(excludes(One, Other)) :- shown_above(One, Other, Left, Right), separate(Left, Right).

% P ⊑ … ⊑ Q,  funct Q  ⟹  funct P
unbound(Role) :- functional(Top, (kept; removed)), under(Role, Top), not foreign(Role),
                 not dropped(functional(Role)).
lost(functional(Role)) :- unbound(Role).
single(Role) :- functional(Role, Axiom), applies(Axiom).
single(Role) :- rescue(functional(Role)).
follows(functional(Role)) :- unbound(Role), class(Role, Class), above(Class, Upper),
                             class(Higher, Upper), single(Higher).

% Where there is a choice, rescue what speaks of named concepts.
#heuristic rescue(excludes(One, some(Q))) : lost(excludes(One, some(Q))). [2@1, false]
#heuristic rescue(excludes(some(Q), Other)) : lost(excludes(some(Q), Other)). [2@1, false]
