% Global: no dropped items can come in together by pushing out only items that one of them is over.
% That speaks of all sets of them, so it takes saturation (Eiter, Gottlob 1995): a set that is
% futile makes all guesses true, which is a minimal model only if every set is futile.
part(Part) :- part(_, Part).

% Guess which dropped items come in.
comes(Item); waits(Item) :- over(Item, _), drop(Item).
waits(Item) :- over(Item, _), keep(Item).

% They are present beside the kept items that none of them is over.
present(Item) :- comes(Item), drop(Item).
present(Item) :- keep(Item), waits(Other) : over(Other, Item).

% A guess is futile if nothing comes in, or if what is present has a conflict.
futile(Part) :- part(Part), waits(Item) : part(Item, Part), over(Item, _).
futile(Part) :- conflict(Item, Rival), present(Item), present(Rival), part(Item, Part).
futile(Part) :- conflict(Number), in_conflict(Number, Any), part(Any, Part),
                present(Item) : in_conflict(Number, Item).

% Saturate each futile guess, and demand that all are futile.
comes(Item) :- futile(Part), part(Item, Part), over(Item, _).
waits(Item) :- futile(Part), part(Item, Part), over(Item, _).
:- part(Part), not futile(Part).
