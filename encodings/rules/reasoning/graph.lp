% A TBox as one graph over concepts and roles. Nearly every program builds on it.
%
% In these encodings `not not` marks a mere test. It keeps the grounder from starting a join
% there, which on large hierarchies is a hundred times slower.
%
% Each program follows the inclusions with predicates of its own. One predicate for all would make
% a program cyclic through `not`, and leave to the solver what the grounder now settles.

% The closure derives nothing about a foreign node.
foreign(some(0); role(0)).
foreign(some(Q, Filler)) :- qualified(Q, Filler), foreign(some(Q)).

inclusion(Sub, Sup, Axiom) :- includes(Sub, Sup, Axiom).

% Q ⊑ R  ⟹  Q⁻ ⊑ R⁻
inclusion(role(-Q), role(-R), Axiom) :- inclusion(role(Q), role(R), Axiom).

% Q ⊑ R  ⟹  ∃Q ⊑ ∃R
inclusion(some(Q), some(R), Axiom) :- inclusion(role(Q), role(R), Axiom).

% ∃Q.A ⊑ ∃Q
qualified(Q, Filler) :- includes(_, some(Q, Filler), _).
inclusion(some(Q, Filler), some(Q), logic) :- qualified(Q, Filler).

% U ⊑ V  ⟹  δ(U) ⊑ δ(V);  and δ(U).A ⊑ δ(U)
inclusion(role(P), role(R), Axiom) :- pairs(P, U), includes(role(U), role(V), Axiom), pairs(R, V).
inclusion(role(P), role(R), logic) :- pairs(P, U, _), pairs(R, U).

disjoint(One, Other, Axiom) :- excludes(One, Other, Axiom).

% Q ⊑ ¬R  ⟹  Q⁻ ⊑ ¬R⁻
disjoint(role(-Q), role(-R), Axiom) :- excludes(role(Q), role(R), Axiom).

% B ⊑ ¬C  ⟹  C ⊑ ¬B
disjoint(Other, One, Axiom) :- disjoint(One, Other, Axiom).
