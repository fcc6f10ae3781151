% The asked items that some cheapest set drops. Such a set is maximal without being told.
found(Item) :- asked(Item), drop(Item).
