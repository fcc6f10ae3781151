% The axioms of a TBox, as Python gives them to every program.
%
% A node is a concept or a role. A, P and K are integers, and a role Q is P or its inverse -P:
%   concept(A)    some(Q) for ∃Q    some(Q, A) for ∃Q.A    role(Q)
%   both(K) for a conjunction       neg(Node) for what a negative fact says
% Role 0 is the identity, so some(0) is ⊤. Attributes are roles, values are individuals, and
% datatypes are concepts. Each axiom has a label; `logic` labels what is true in every model.
#defined includes/3.     % includes(Sub, Sup, Axiom):       Sub ⊑ Sup
#defined excludes/3.     % excludes(One, Other, Axiom):     One ⊑ ¬Other
#defined functional/2.   % functional(role(Q), Axiom):      funct Q
#defined conjunction/3.  % conjunction(Both, One, Other):   Both is One ⊓ Other
#defined pairs/2.        % pairs(P, U):     P is δ(U), for a role attribute U
#defined pairs/3.        % pairs(P, U, A):  P is δ(U).A
#defined foreign/1.      % foreign(Node):   it is outside the core logic, or is not in K
#defined excused/1.      % excused(Node):   it may be empty, even where coherence is required
