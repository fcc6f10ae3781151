% Which contexts cannot exist, if all assertions hold?

% Q(x, y),  Q(x, z),  funct Q  ⟹  ⊥
#defined shares_key/2.  % shares_key(Pair, role(Q)):  Pair is one of several Q-pairs with one start
pivot(Role) :- shares_key(_, Role).
empty(all, Pair) :- shares_key(Pair, _).

% Only elements and prototypes are reported.
broken(Context) :- empty(all, Context), element(Context).
broken(Context) :- empty(all, Context), prototype(Context).
