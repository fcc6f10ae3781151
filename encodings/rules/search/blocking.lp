% Which probed items would break a context if they were added to what is kept?
% The kept set is reasoned with once, for all of them.
% Tests against the set `all` spare the grounder what cannot happen even if all is kept.

% What has an instance under the kept items.
exists(X) :- required(X).
exists(Sup) :- exists(Sub), step(kept, Sub, Sup), not required(Sup).
exists(Demanded) :- exists(X), demands(X, Demanded).

% B ⊑ ¬C is blocked if something is both, and funct Q if two pairs share their start.
blocked(Axiom) :- probed(Axiom), disjoint(One, Other, Axiom), One <= Other,
                  leads(kept, X, One), leads(kept, X, Other), exists(X).
blocked(Axiom) :- probed(Axiom), key_group(Group, Axiom), overfull(Group).

% B ⊑ C is blocked if some B is barred from where C leads.
plain(Axiom) :- probed(Axiom), includes(_, _, Axiom), not tried(Axiom).
barred(X, Other) :- leads(kept, X, One), apart(kept, One, Other), not not leads(all, X, Other),
                    exists(X), not not plain(_), not has_shortcuts(kept).
barred(Sup, Pivot) :- barred(Sub, Pivot), step(kept, Sub, Sup), not not leads(all, Sup, Pivot),
                      not has_shortcuts(kept).
blocked(Axiom) :- plain(Axiom), includes(Sub, Sup, Axiom), barred(Sub, Pivot),
                  leads(kept, Sup, Pivot), not has_shortcuts(kept).
blocked(Axiom) :- plain(Axiom), includes(Sub, Sup, Axiom), exists(Sub), empty(kept, Sup).

% That is all, unless an item can act twice in one conflict: a role inclusion at both ends of a
% pair, an inclusion before and after a conjunction or in a context and in its successor, a fact on
% several elements. Such an item is tried out, on what lies below it.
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

empties(Item, X) :- gains(Item, X, One), apart(kept, One, Other), leads(kept, X, Other),
                    not has_shortcuts(kept).
empties(Item, X) :- gains(Item, X, One), apart(kept, One, Other), One <= Other,
                    gains(Item, X, Other), not has_shortcuts(kept).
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
