% Global: no dropped items can come in together by pushing out only items that one of them is over.
% That speaks of all sets of them, so it takes saturation (Eiter, Gottlob 1995): a set that is
% futile makes all guesses true, which is a minimal model only if every set is futile.
part(Part) :- part(_, Part).

comes(Item); waits(Item) :- over(Item, _), drop(Item).
waits(Item) :- over(Item, _), keep(Item).

present(Item) :- comes(Item), drop(Item).
present(Item) :- keep(Item), waits(Other) : over(Other, Item).

futile(Part) :- part(Part), waits(Item) : part(Item, Part), over(Item, _).
futile(Part) :- conflict(Item, Rival), present(Item), present(Rival), part(Item, Part).
futile(Part) :- conflict(Number), in_conflict(Number, Any), part(Any, Part),
                present(Item) : in_conflict(Number, Item).

comes(Item) :- futile(Part), part(Item, Part), over(Item, _).
waits(Item) :- futile(Part), part(Item, Part), over(Item, _).
:- part(Part), not futile(Part).
