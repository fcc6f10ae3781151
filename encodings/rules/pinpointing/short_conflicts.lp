% Many short conflicts at once, among the items that are not `out`: a breadth-first search down
% from the pivots, in which only items count as steps. The grounder does all of it.
%
% It finds the conflicts made of two paths and a disjointness, and leaves the others to conflict.lp.
% Ground layer(d), meet(d) and settle(d) for d = 0, 1, … while growing(d) holds, and then `trace`.
#defined out/1.  % out(Item):  the search has dropped it
% A step is free if it holds in every model, and is paid for with an item otherwise.
free(Sub, Sup) :- inclusion(Sub, Sup, logic).
paid(Sub, Sup, Item) :- inclusion(Sub, Sup, Item), Item != logic, not out(Item).
apart(One, Other, Axiom) :- disjoint(One, Other, Axiom), not out(Axiom).
start(Context) :- required(Context).

% Under coherence, B ⊑ ∃Q.A needs a successor as long as it holds, since B may not be empty.
#defined coherence/0.
promise(Item, Q, Filler) :- paid(Sub, some(Q, Filler), Item), required(Sub), coherence.
paid(promised(Item), (concept(Filler); some(-Q)), Item) :- promise(Item, Q, Filler).
start(promised(Item)) :- promise(Item, _, _).
start(successor(Q, Filler)) :- free(Sub, some(Q, Filler)), required(Sub), coherence.

% at(Node, Pivot, D):  the shortest way from Node to Pivot takes D items.
at(Pivot, Pivot, 0) :- apart(Pivot, _, _).
#defined seen/2. #defined met/1.

% One more item leads to the next layer, which the free steps then fill.
#program layer(d).
at(Sub, Pivot, d) :- at(Sup, Pivot, d - 1), paid(Sub, Sup, _), not met(Sup), not seen(Sub, Pivot).
at(Sub, Pivot, d) :- at(Sup, Pivot, d), free(Sub, Sup), not seen(Sub, Pivot).

% A start that has reached both ends of a disjointness has a conflict.
#program meet(d).
growing(d) :- at(_, _, d).
meets(X, One, Other, Axiom) :- at(X, One, d), apart(One, Other, Axiom), at(X, Other, _),
                               not not start(X), not met(X).

% What lies below a conflict would only repeat it.
#program settle(d).
seen(Node, Pivot) :- at(Node, Pivot, d).
met(X) :- meets(X, _, _, _).

% For each conflict that no node above has too: the first item on a shortest way, and its end.
#program trace.
repeats(X, One, Other) :- meets(X, One, Other, Axiom), free(X, Y), not free(Y, X),
                          not not meets(Y, One, Other, Axiom).
root(X, One, Other, Axiom) :- meets(X, One, Other, Axiom), not repeats(X, One, Other).
asked(X, (One; Other)) :- root(X, One, Other, _).
near(X, Pivot, D, X) :- asked(X, Pivot), at(X, Pivot, D), D > 0.
near(X, Pivot, D, Sup) :- near(X, Pivot, D, Sub), free(Sub, Sup), not not at(Sup, Pivot, D).
exit(X, Pivot, Item, Sup) :- near(X, Pivot, D, Sub), paid(Sub, Sup, Item),
                             not not at(Sup, Pivot, D - 1).
asked(Sup, Pivot) :- exit(_, Pivot, _, Sup).

#show exit/4.
#show clash(X, One, Other) : root(X, One, Other, logic).
#show clash_by(X, One, Other, Axiom) : root(X, One, Other, Axiom), Axiom != logic.

#program base.
