% A further compatible set lies within none of the outcomes that have been seen, so it grows into a
% new one. If it is a cheapest such set, it is an outcome as it is: the next in the order of cost.
#program seen(n).
#defined lost_in/2.  % lost_in(Outcome, Item)
:- drop(Item) : lost_in(n, Item).
#program base.
