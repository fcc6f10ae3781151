% Pareto: no dropped item can come in by pushing out only items that it is over.
resisted(Item) :- rival(Item, Other), keep(Other), not over(Item, Other).
resisted(Item) :- in_conflict(Number, Item), not over(Item, Any) : in_conflict(Number, Any);
                  keep(Other) : in_conflict(Number, Other), Other != Item.
:- drop(Item), not resisted(Item).
