% A compatible set that lies within none of the outcomes found so far, so that it grows into a new
% one. If it is a cheapest such set, it is an outcome as it is: the next in the order of cost.
{% include "repairs/best.lp" %}

#show drop/1.

#program found(n).
#defined lost/2.  % lost(Outcome, Item)
:- drop(Item) : lost(n, Item).
#program base.
