% The asked items that some set blocks. The more one answer set blocks, the fewer it takes.
probed(Item) :- asked(Item).
found(Item) :- asked(Item), blocked(Item).
#heuristic found(Item) : asked(Item). [1, sign]
