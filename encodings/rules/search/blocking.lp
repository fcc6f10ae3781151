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

% An inclusion is plain if it can act only once in a conflict.
plain(Axiom) :- probed(Axiom), includes(_, _, Axiom), not tried(Axiom).
