% Merely leaving items out would give sets that are not maximal. So where an answer is to fail, and
% the criterion does not make the sets maximal, an item counts as absent only if the rest blocks it.
helps(Goal, Node) :- accepts(Goal, Node), may(Goal, Node).
helps(Context, Node) :- premise(_, true(Context, Node)).
helps(made(G), Next) :- generator(G), may(made(G), Next), generator(Next), premise(_, reaches(_, _)).
helps(Context, Sub) :- may(Context, Sub), inclusion(Sub, Sup, _), helps(Context, Sup).
helps(Context, (One; Other)) :- helps(Context, Both), conjunction(Both, One, Other).
probed(Item) :- suffices(Item, _).
probed(Item) :- gives(Item, Context, Node), helps(Context, Node).
probed(Item) :- may(Context, Sub), inclusion(Sub, Sup, Item), helps(Context, Sup), choice(Item).
usable(Item) :- probed(Item), not blocked(Item).
