% Is the set of items that hold `incoherent`? An item is an axiom, or facts with the same
% memberships.
#defined holds/1.  % holds(Item):  Python or a search has chosen it

% The set `kept` of pivots.lp has the axioms and memberships of the items that hold.
set(kept).
holds(logic).
step(kept, Sub, Sup) :- inclusion(Sub, Sup, Item), holds(Item).
apart(kept, One, Other) :- disjoint(One, Other, Axiom), holds(Axiom).

% The items are incoherent if they empty a context that must exist.
incoherent :- empty(kept, Context), required(Context).

% Q(x, y),  Q(x, z),  funct Q  ⟹  ⊥
#defined key_group/2.   % key_group(Group, Axiom):        pairs with one start, and their `funct`
#defined key_member/3.  % key_member(Group, Pair, Role)
pivot(Role) :- key_member(_, _, Role).
overfull(Group) :- key_group(Group, _),
                   #count { Pair : key_member(Group, Pair, Role), leads(kept, Pair, Role) } > 1.
incoherent :- overfull(Group), key_group(Group, Axiom), holds(Axiom).
