% Rescue, second step: disjointness and functionality. The rescued inclusions are `added`.
%
% One written disjointness entails all pairs from below its two ends. These are never listed:
% it is enough to look at the highest nodes on either side that lost no pair.
{% include "evolution/rescue.lp" %}
{% from "reasoning/inference.lp" import up, down %}

% A dropped disjointness is gone in each of its forms.
gone(One, Other; Other, One) :- dropped(excludes(One, Other)).
gone(role(-Q), role(-R)) :- gone(role(Q), role(R)).

% What lay under each end of an old constraint, and what still does?
written(Left, Right) :- disjoint(Left, Right, (kept; removed)).
top(Left) :- written(Left, _).
top(Role) :- functional(Role, (kept; removed)).
under(Top, Top) :- top(Top).
{{ down("under(Node, Top)", "was(Sub, Sup)") }}
still_under(Top, Top) :- top(Top).
{{ down("still_under(Node, Top)", "step(Sub, Sup)") }}

% Neither ∃Q.A nor a foreign node stands in a derived disjointness.
composite(Node) :- foreign(Node).
composite(some(Q, Filler)) :- qualified(Q, Filler).

% A disjointness is shaken if it is removed, or if something no longer lies under one of its ends.
weakened(Top) :- under(Node, Top), not still_under(Node, Top).
shaken(Left, Right) :- disjoint(Left, Right, removed).
shaken(Left, Right; Right, Left) :- written(Left, Right), weakened(Left).
side(Node, Left, Right) :- shaken(Left, Right), under(Node, Left), not composite(Node).
#show shaken/2.

% What lies above the nodes that may have lost something?
above(Node, Node) :- side(Node, _, _).
above(Node, Node) :- unbound(Node).
above(some(Q), some(Q); some(-Q), some(-Q)) :- side(role(Q), _, _).
{{ up("above(Start, Node)", "step(Sub, Sup)") }}

% A node that lost no pair with the other side speaks for all that is now strictly below it.
gone_under(Node, Top) :- gone(Node, Other), under(Other, Top).
speaks(Node, Left, Right) :- side(Node, Left, Right), not gone_under(Node, Right).
strictly_above(Node, Higher) :- above(Node, Higher), not above(Higher, Node).
spoken_for(Node, Left, Right) :- speaks(Higher, Left, Right), strictly_above(Node, Higher).
head(Node, Left, Right) :- side(Node, Left, Right), not spoken_for(Node, Left, Right).

% The pairs of those for which nothing speaks are due to follow again.
due(One, Other) :- head(One, Left, Right), head(Other, Right, Left), One < Other,
                   not gone(One, Other).
may_be_apart(One, Other) :- disjoint(One, Other, Axiom), applies(Axiom).
may_be_apart(One, Other; Other, One) :- due(One, Other).
may_be_apart(role(-Q), role(-R)) :- may_be_apart(role(Q), role(R)).

% Where very many are due, pass over those that follow from a pair one step higher. That changes
% which of two equivalent axioms is rescued, and so is not done where the solver copes.
#defined most_pairs/1.
very_many :- most_pairs(Most), #count { One, Other : due(One, Other) } > Most.
parent(Node, Higher) :- very_many, step(Node, Higher), not not strictly_above(Node, Higher).
implied(One, Other) :- due(One, Other), parent(One, Higher), not not may_be_apart(Higher, Other).
implied(One, Other) :- due(One, Other), parent(Other, Higher), not not may_be_apart(One, Higher).
lost(excludes(One, Other)) :- due(One, Other), not implied(One, Other).

% A rescued disjointness works like any other.
apart(One, Other) :- disjoint(One, Other, Axiom), applies(Axiom).
apart(One, Other; Other, One) :- rescue(excludes(One, Other)).
apart(role(-Q), role(-R); role(-R), role(-Q)) :- rescue(excludes(role(Q), role(R))).

% Which disjointness may lie above a pair? To start from the pair spares the grounder the rest.
between(One, Other, Left, Right) :- asked(One, Other), above(One, Left), above(Other, Right),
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
