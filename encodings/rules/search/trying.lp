% A plain B ⊑ C is also blocked if there is a B, and C is empty.
blocked(Axiom) :- plain(Axiom), includes(Sub, Sup, Axiom), exists(Sub), empty(kept, Sup).

% Some items can act twice in one conflict: a role inclusion at both ends of a pair, an inclusion
% before and after a conjunction or in a context and in its successor, a fact on several elements.
% Such an item is tried out, on what lies below it.
far_reaching(One; Other) :- conjunction(_, One, Other).
far_reaching(X) :- demands(X, Demanded), empty(all, Demanded).
far_reaching(Sub) :- inclusion(Sub, Sup, _), far_reaching(Sup).
tried(Axiom) :- probed(Axiom), includes(role(_), _, Axiom).
tried(Axiom) :- probed(Axiom), includes(_, Sup, Axiom), far_reaching(Sup).
tried(Facts) :- probed(Facts), membership(Facts, _, _).

% gains(Item, X, Pivot):  with Item, X would lead to Pivot. These are the rules of leads.lp.
new_step(Item, Sub, Sup) :- tried(Item), inclusion(Sub, Sup, Item).
gains(Item, Sub, Pivot) :- new_step(Item, Sub, Sup), leads(kept, Sup, Pivot).
gains(Item, Sub, Pivot) :- gains(Item, Sup, Pivot), new_step(Item, Sub, Sup).
gains(Item, Sub, Pivot) :- gains(Item, Sup, Pivot), step(kept, Sub, Sup).

conjunct(Both, One, Other; Both, Other, One) :- conjunction(Both, One, Other).
new_step(Item, X, Both) :- gains(Item, X, One), conjunct(Both, One, Other), leads(kept, X, Other).
new_step(Item, X, Both) :- gains(Item, X, One), conjunction(Both, One, Other), gains(Item, X, Other).
