% For coherence, no name may be empty either. The prototype of a role then stands in for all its
% unnamed pairs, so a program with this file does without reasoning/empty_roles.lp.

% δ(U).A is no name, so it may be empty.
excused(role(P); some(P; -P)) :- pairs(P, _, _).
required(Node) :- prototype(Node), not excused(Node).
