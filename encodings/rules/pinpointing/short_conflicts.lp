% The graph in which Python looks for short conflicts, with the items' values as their lengths.
%
% A conflict is a context that must exist, a path from it to each end of a disjointness, and that
% disjointness. Or it is two pairs of a key group, with a path from each to the functional role.
#show inclusion/3.
#show disjoint(One, Other, Axiom) : disjoint(One, Other, Axiom), One <= Other.
#show conjunction/3.

% A context must exist if it is required, or if one that must exist has a node that demands it.
#show required/1.
#show demands/2.
#show element/1.
