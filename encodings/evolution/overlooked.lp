% The derived axioms that a run of BoldEvol was wrong to leave out of account.
%
% An inclusion that follows from what the run keeps would have been kept, and would have changed
% nothing. So would a disjointness that nothing violates, since no minimal conflict has two.
% Only the others are shown. The elements are profiles, with all that their members may have.
{% set follow_roles = false %}
{% include "reasoning/contexts.lp" %}
{% include "evolution/statuses.lp" %}
{% include "evolution/severed.lp" %}

#show includes(Sub, Sup) : severed(Sub, Sup).

% X ⊑ B,  X ⊑ C  ⟹  X ⊑ B ⊓ C
step(Sub, Sup) :- stays(Sub, Sup).
joins(One, One; Other, Other) :- conjunction(_, One, Other).
joins(Sub, Conjunct) :- step(Sub, Sup), joins(Sup, Conjunct).
step(X, Both) :- conjunction(Both, One, Other), joins(X, One), joins(X, Other).

% In K, a basic concept or a role is disjoint from whatever lies under the other end of an axiom.
written(Left, Right) :- disjoint(Left, Right, (kept; removed)).
under(End, End) :- written(End, _).
under(Sub, End) :- was(Sub, Sup), under(Sup, End).
basic(concept(A)) :- under(concept(A), _), not foreign(concept(A)).
basic(some(Q)) :- under(some(Q), _), not foreign(some(Q)).
basic(role(Q)) :- under(role(Q), _), not foreign(role(Q)).

% A context touches an end if it now has a node that lay under that end.
touches(Node, End) :- under(Node, End), basic(Node).
touches(Sub, End) :- step(Sub, Sup), touches(Sup, End).
clash(X, Left, Right) :- touches(X, Left), written(Left, Right), not not touches(X, Right).

% B ⊑ … ⊑ C,  B' ⊑ … ⊑ C',  C ⊑ ¬C'  ⟹  B ⊑ ¬B'.  It is violated if one context has B and B'.
has(X, X) :- clash(X, _, _).
has(X, Sup) :- has(X, Sub), step(Sub, Sup), not not touches(Sup, _).
side(X, End, Node) :- has(X, Node), under(Node, End), not not clash(X, End, _), not not basic(Node).
violated(One, Other) :- clash(X, Left, Right), Left < Right,
                        side(X, Left, One), side(X, Right, Other).
#show excludes(One, Other) : violated(One, Other).
#show.
