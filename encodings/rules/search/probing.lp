% A probed item is blocked if adding it would complete a listed conflict.
% blocking.lp says the same of the conflicts that lie in paths.
blocked(Item) :- conflict(Item, Rival), keep(Rival), probed(Item).
blocked(Item) :- conflict(Rival, Item), keep(Rival), probed(Item).
blocked(Item) :- in_conflict(Number, Item), probed(Item),
                 keep(Other) : in_conflict(Number, Other), Other != Item.
