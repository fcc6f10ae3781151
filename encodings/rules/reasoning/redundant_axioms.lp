% Which extra axioms follow from the others, also by conjunctions, loops or role attributes?
%
% clashes.lp, with all extras, bounds what can break in a turn. The seeds of context
% `against(Turn, N)` are what a counter-example to the extra would have to contain.

% In each turn, a context has what follows by the usable axioms.
has(Turn, Context, Sup) :- has(Turn, Context, Sub), inclusion(Sub, Sup, Axiom), usable(Turn, Axiom).
has(Turn, Context, Both) :- conjunction(Both, One, Other), has(Turn, Context, One),
                            has(Turn, Context, Other).
reached(Turn, Node) :- has(Turn, _, Node).
meets(Turn, Axiom) :- reached(Turn, Node), inclusion(Node, _, Axiom).
meets(Turn, Axiom) :- reached(Turn, Node), disjoint(Node, _, Axiom).
meets(Turn, Axiom) :- reached(Turn, Node), functional(Node, Axiom).

% B ⊑ … ⊑ C  ⟹  B ⊑ C
has(Turn, left, Sub) :- extra(Turn, includes(Sub, _)).
redundant(Turn) :- extra(Turn, includes(_, Sup)), has(Turn, left, Sup).

% P ⊑ … ⊑ Q,  funct Q  ⟹  funct P
has(Turn, left, Role) :- extra(Turn, functional(Role)).
redundant(Turn) :- extra(Turn, functional(_)), has(Turn, left, Role), functional(Role, Axiom),
                   usable(Turn, Axiom).

% What nothing can violate follows. A context fails by a clash, or by one that it demands.
tried(Turn, against(Turn, N)) :- broken(against(Turn, N)).
tried(Turn, Demanded) :- tried(Turn, Context), has(Turn, Context, Node), demands(Node, Demanded),
                         not not empty(all, Demanded).
has(Turn, Context, Context) :- tried(Turn, Context).
fails(Turn, Context) :- has(Turn, Context, One), disjoint(One, Other, Axiom), usable(Turn, Axiom),
                        has(Turn, Context, Other).
fails(Turn, Context) :- has(Turn, Context, Node), demands(Node, Demanded), fails(Turn, Demanded).
redundant(Turn) :- fails(Turn, against(Turn, _)).

% For B ⊑ ∃Q.A, look at each pair and successor that B promises by a role that may be below Q.
below(role(Q), Q) :- extra(_, includes(_, some(Q, _))).
below(Sub, Q) :- inclusion(Sub, Sup, _), below(Sup, Q).
promises(Turn, some(P), P) :- extra(Turn, includes(_, some(Q, _))), has(Turn, left, some(P)),
                              below(role(P), Q).
promises(Turn, some(P, C), P) :- extra(Turn, includes(_, some(Q, _))), has(Turn, left, some(P, C)),
                                 below(role(P), Q).
has(Turn, pair(P), role(P); Turn, beyond(Some), some(-P)) :- promises(Turn, Some, P).
has(Turn, beyond(some(P, C)), concept(C)) :- promises(Turn, some(P, C), P).

% B ⊑ ∃P.C,  P ⊑ Q,  ∃P⁻ ⊓ C ⊑ A  ⟹  B ⊑ ∃Q.A
redundant(Turn) :- extra(Turn, includes(_, some(Q, A))), promises(Turn, Some, P),
                   has(Turn, pair(P), role(Q)), has(Turn, beyond(Some), concept(A)).

% B ⊑ A,  reflexive Q  ⟹  B ⊑ ∃Q.A
redundant(Turn) :- extra(Turn, includes(_, some(Q, A))), has(Turn, pair(0), role(Q)),
                   has(Turn, left, concept(A)).
