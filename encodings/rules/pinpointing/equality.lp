% Soft constants that merge under some sets of items and not under others. It extends coherence.lp.
#defined joins/3.  % joins(Pair, First, Second):  a pair that may take part, and its two ends
#defined named/1.  % named(Element):  it is no soft constant
pivot(Role) :- functional(Role, _).

% A pair relates its two ends by each node that it has, and the other way round by the inverse.
between(Node, First, Second) :- joins(Pair, First, Second), inclusion(Pair, Node, Item), holds(Item).
between(role(-Q), Y, X) :- between(role(Q), X, Y).
between(neg(role(-Q)), Y, X) :- between(neg(role(Q)), X, Y).

% Q(x, y),  Q(x, z),  funct Q  ⟹  y = z
relates(Role, X, Y) :- between(Node, X, Y), leads(kept, Node, Role), functional(Role, Axiom),
                       holds(Axiom).
same(Y, Z) :- relates(Role, X, Y), relates(Role, X, Z), Y != Z.
same(X, Z) :- same(X, Y), same(Y, Z), X != Z.

% What holds of one holds of the other.
step(kept, X, Y) :- same(X, Y).
between(Node, Z, Y) :- between(Node, X, Y), same(X, Z).
between(role(0), X, Y) :- same(X, Y).
step(kept, Pair, Node) :- between(Node, First, Second), joins(Pair, First, Second).
element(Pair; First; Second) :- joins(Pair, First, Second).

% Two names are two individuals.
incoherent :- same(X, Y), named(X), named(Y).
