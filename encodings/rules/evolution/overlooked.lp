% The derived axioms that a sweep of BoldEvol was wrong to leave out of account.
%
% An inclusion that follows from what the sweep keeps would have been kept, and would have changed
% nothing. So would a disjointness that nothing violates, since no minimal conflict has two.
% Each of the others is `blocked` by what the sweep keeps, or is `open` and needs a search.
% The grounder works all this out. The elements are profiles, with all that their members may have.

% A derived axiom speaks of basic concepts or of roles, and none of these may be empty.
basic(concept(A)) :- node(concept(A)), not foreign(concept(A)).
basic(some(Q)) :- node(some(Q)), not foreign(some(Q)).
basic(role(Q)) :- node(role(Q)), not foreign(role(Q)).

% B ⊑ … ⊑ C,  B' ⊑ … ⊑ C',  C ⊑ ¬C'  ⟹  B ⊑ ¬B'
written(Left, Right) :- disjoint(Left, Right, (kept; removed)).
under(End, End) :- written(End, _).
under(Sub, End) :- was(Sub, Sup), under(Sup, End).

% That no longer follows if the written disjointness is removed, or if B has strayed from under it.
strayed(Node, Right) :- disjoint(Left, Right, removed), Left < Right, under(Node, Left).
strayed(Node, Right) :- missing(Node, Left), written(Left, Right).
strayed(Class, End, Node) :- strayed(Node, End), class(Node, Class), not not basic(Node).
under(Class, End, Node) :- under(Node, End), class(Node, Class), not not basic(Node).

% A class meets whatever lies above a basic concept or role below it: they have a common instance.
below(Class, Class) :- strayed(Class, _, _).
below(Class, Class) :- severed(Sub, _), class(Sub, Class).
below(Class, Lower) :- below(Class, Upper), rises(Lower, Upper).
inhabited(Class) :- basic(Node), class(Node, Class).
meets(Class, Lower) :- below(Class, Lower), not not inhabited(Lower).
meets(Class, Upper) :- meets(Class, Lower), rises(Lower, Upper).

% B ⊑ ¬B' is blocked if B meets B'.
crosses(Class, End, Other) :- meets(Class, Met), under(Met, End, Other),
                              not not strayed(Class, End, _).
blocked(excludes(One, Other)) :- crosses(Class, End, Other), strayed(Class, End, One).

% B ⊑ C is blocked if B meets something that is disjoint from C.
apart(One, Other) :- disjoint(Left, Right, Axiom), applies(Axiom),
                     class(Left, One), class(Right, Other).
above(Class, Class) :- severed(_, Top), class(Top, Class).
above(Class, Upper) :- above(Class, Lower), rises(Lower, Upper).
repels(Class, Other) :- above(Class, One), apart(One, Other).
blocked(includes(Sub, Sup)) :- severed(Sub, Sup), class(Sub, Lower), class(Sup, Upper),
                               repels(Upper, Other), not not meets(Lower, Other).
blocked(includes(role(Q), role(R))) :- severed(role(Q), role(R)),
                                       blocked(includes(some(Q), some(R); some(-Q), some(-R))).

% The other inclusions are open, and each may add to the graph.
hopeful(Sub, Sup) :- severed(Sub, Sup), not blocked(includes(Sub, Sup)).
open(includes(Sub, Sup)) :- hopeful(Sub, Sup).
more(Sub, Sup) :- hopeful(Sub, Sup).
more(role(-Q), role(-R); some(Q), some(R); some(-Q), some(-R)) :- hopeful(role(Q), role(R)).

% X ⊑ B,  X ⊑ C  ⟹  X ⊑ B ⊓ C
node(Both; One; Other) :- conjunction(Both, One, Other).
joins(One, One; Other, Other) :- conjunction(_, One, Other).
joins(Sub, Conjunct) :- joins(Sup, Conjunct), stays(Sub, Sup).
joins(Sub, Conjunct) :- joins(Sup, Conjunct), more(Sub, Sup).
more(X, Both) :- conjunction(Both, One, Other), joins(X, One), joins(X, Other).

% What else may a class meet, by these further steps, or in an element or a successor?
may_rise(Lower, Upper) :- more(Sub, Sup), class(Sub, Lower), class(Sup, Upper).
may_be_below(Class, Lower) :- may_rise(Lower, Upper), below(Class, Upper), not below(Class, Lower).
may_be_below(Class, Lower) :- may_be_below(Class, Upper), may_rise(Lower, Upper).
may_be_below(Class, Lower) :- may_be_below(Class, Upper), rises(Lower, Upper),
                              not below(Class, Lower).
may_meet(Class, Lower) :- may_be_below(Class, Lower), not meets(Class, Lower).
may_meet(Class, Lower) :- below(Class, Lower), not meets(Class, Lower).
may_meet(Class, Upper) :- may_rise(Lower, Upper), meets(Class, Lower), not meets(Class, Upper).
may_meet(Class, Upper) :- may_meet(Class, Lower), may_rise(Lower, Upper), not meets(Class, Upper).
may_meet(Class, Upper) :- may_meet(Class, Lower), rises(Lower, Upper), not meets(Class, Upper).
may_cross(Class, End, Other) :- may_meet(Class, Met), under(Met, End, Other),
                                not not strayed(Class, End, _).
open(excludes(One, Other)) :- may_cross(Class, End, Other), strayed(Class, End, One).

#show blocked/1. #show open/1.
