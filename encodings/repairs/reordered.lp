% BoldEvol, as in greedy.lp, in many orders from one grounding. Each order(n) overrides those before.
{% include "repairs/compatible.lp" %}

#show drop/1.

#program order(n).
#defined rank/3.  % rank(Order, Item, Rank)
#heuristic keep(Item) : rank(n, Item, Rank). [Rank@n, true]
#program base.
