% An item can help to meet a goal if it is kept.
usable(Item) :- keep(Item).
