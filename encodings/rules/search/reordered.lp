% BoldEvol, as in greedy.lp, in many orders from one grounding. Each order(n) overrides those before.
#program order(n).
#defined precedence/3.  % precedence(Order, Item, Number)
#heuristic keep(Item) : precedence(n, Item, Number). [Number@n, true]
#program base.
