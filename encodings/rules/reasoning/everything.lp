% In the set `all` of pivots.lp, every assertion holds. The grounder works it out alone.
set(all).
step(all, Sub, Sup) :- inclusion(Sub, Sup, _).
apart(all, One, Other) :- disjoint(One, Other, _).
