% A maximal set without any listed conflict that lies within none of the sets seen so far.
% Run with --heuristic=Domain. This is the map of MARCO (Liffiton, Previti, Malik, Marques-Silva
% 2016, "Fast, Flexible MUS Enumeration").
{% set paths, probing, maximal = false, true, false %}
{% include "repairs/compatible.lp" %}

#heuristic keep(Item) : choice(Item). [1, true]

#show drop/1.

#program seen(n).
#defined lost/2.  % lost(Set, Item)
:- drop(Item) : lost(n, Item).
#program base.
