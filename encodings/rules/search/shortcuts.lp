% An outcome is closed: it keeps each candidate that follows from it. So a path need not be
% followed where one item says the same, which on the closure basis leaves few paths and fewer loops.
% These rules take the place of leads.lp, barring.lp and tried_clashes.lp for the set `kept`.

% Of all that an item may say, these come for free once a path leads from Sub to Sup.
shortcut(Sub, Sup) :- includes(Sub, Sup, _).
shortcut(role(-Q), role(-R)) :- includes(role(Q), role(R), _).
shortcut(Element, Node) :- membership(Item, Element, Node),
                           #count { X, Y : membership(Item, X, Y) } = 1.

% X ⊑ Y,  Y ⊑ Z  ⟹  X ⊑ Z.  Two steps in a row on a shortest path are therefore a turn.
:- step(kept, X, Y), step(kept, Y, Z), X != Z, not not shortcut(X, Z), not step(kept, X, Z).
turn(X, Y, Z) :- step(all, X, Y), step(all, Y, Z), X != Z, not shortcut(X, Z).

% The first step of a shortest path to a pivot.
heads_for(X, Pivot, Pivot) :- step(all, X, Pivot), pivot(Pivot).
heads_for(X, Y, Pivot) :- turn(X, Y, Z), leads(all, Z, Pivot), not shortcut(X, Pivot).
leads(kept, X, Pivot) :- heads_for(X, Y, Pivot), step(kept, X, Y), leads(kept, Y, Pivot).
:- turn(X, Y, Z), step(kept, X, Y), step(kept, Y, Z), leads(kept, Z, Pivot),
   not not shortcut(X, Pivot), not leads(kept, X, Pivot).

% A disjointness is no choice of its own: it stays exactly if nothing has both its sides.
follows_suit(Axiom) :- excludes(_, _, Axiom), choice(Axiom).
probed(Axiom) :- follows_suit(Axiom).
keep(Axiom) :- follows_suit(Axiom), not blocked(Axiom).
clashes(X, Axiom) :- disjoint(One, Other, Axiom), One <= Other, not follows_suit(Axiom),
                     leads(kept, X, One), leads(kept, X, Other).
clashes(X, Axiom) :- disjoint(One, Other, Axiom), One <= Other, leads(kept, X, One),
                     not required(X), leads(kept, X, Other).
empty(kept, X) :- clashes(X, Axiom), holds(Axiom).

% Y ⊑ One,  One ⊑ ¬Other  ⟹  Y ⊑ ¬Other.  If that is an item, a path may as well end at Y.
% faces(X, Pivot):  some path from X has to go as far as Pivot, to meet a disjointness.
arrives(Y, One) :- step(all, Y, One), Y != One, disjoint(One, Other, _), not disjoint(Y, Other, _).
arrives(Sub, Pivot) :- step(all, Sub, Sup), arrives(Sup, Pivot).
faces(X, Pivot) :- arrives(X, Pivot).
faces(Pivot, Pivot) :- disjoint(Pivot, _, _).

% What blocks an inclusion, as in barring.lp.
at_odds(X, Other) :- faces(X, One), leads(kept, X, One), apart(kept, One, Other),
                     not not leads(all, X, Other), exists(X).
relays(Y, Z) :- turn(_, Y, Z).
barred(X, Pivot) :- at_odds(X, Pivot).
barred(Y, Pivot) :- at_odds(X, Pivot), step(kept, X, Y), not not leads(all, Y, Pivot).
barred(Z, Pivot) :- barred(Y, Pivot), relays(Y, Z), step(kept, Y, Z), not not leads(all, Z, Pivot).
blocked(Axiom) :- plain(Axiom), includes(Sub, Sup, Axiom), faces(Sup, Pivot), barred(Sub, Pivot),
                  leads(kept, Sup, Pivot).

% An item that is only tried out has no shortcuts, so a path may also end with its step.
comes_to(Item, X, Pivot) :- gains(Item, X, Pivot), not not faces(X, Pivot).
comes_to(Item, X, Pivot) :- gains(Item, X, Pivot), new_step(Item, _, Pivot).
empties(Item, X) :- comes_to(Item, X, One), apart(kept, One, Other), not not faces(X, Other),
                    leads(kept, X, Other).
empties(Item, X) :- comes_to(Item, X, One), apart(kept, One, Other), One <= Other,
                    comes_to(Item, X, Other).
