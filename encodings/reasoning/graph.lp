% A TBox as one graph over concepts and roles. Every other encoding builds on it.
%
% Nodes, where A, P and K are integers, and a role Q is P or its inverse -P:
%   concept(A)    some(Q) for ∃Q    some(Q, A) for ∃Q.A    role(Q)
%   both(K) for a conjunction       neg(Node) for what a negative fact says
% Role 0 is the identity, so some(0) is ⊤. Attributes are roles, values are individuals, and
% datatypes are concepts. Each axiom has a label; `logic` labels what is true in every model.
%
% In these encodings `not not` marks a mere test. It keeps the grounder from starting a join
% there, which on large hierarchies is a hundred times slower.
#defined includes/3.     % includes(Sub, Sup, Axiom):       Sub ⊑ Sup
#defined excludes/3.     % excludes(One, Other, Axiom):     One ⊑ ¬Other
#defined functional/2.   % functional(role(Q), Axiom):      funct Q
#defined conjunction/3.  % conjunction(Both, One, Other):   Both is One ⊓ Other
#defined pairs/2.        % pairs(P, U):     P is δ(U), for a role attribute U
#defined pairs/3.        % pairs(P, U, A):  P is δ(U).A

% The closure derives nothing about a foreign node, since the core logic has none, or K has not.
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
