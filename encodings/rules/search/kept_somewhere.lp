% The asked items that some set keeps. The more one answer set keeps, the fewer it takes.
found(Item) :- asked(Item), keep(Item).
#heuristic keep(Item) : choice(Item). [1, true]
