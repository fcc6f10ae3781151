% Where does a context or node lead, under a set of assertions: `all` of them, or those `kept`?
%
% Paths are followed down from the pivots, the few nodes at which something can go wrong, and never
% up from each context. The size is edges × pivots, however many contexts there are.
%
% Another file says what each set holds:
%   step(Set, Sub, Sup)       Sub ⊑ Sup
%   apart(Set, One, Other)    One ⊑ ¬Other

% The pivots are the ends of disjointness axioms, and the conjuncts of conjunctions that matter.
pivot(Node) :- disjoint(Node, _, _).
pivot(One; Other) :- conjunction(Both, One, Other), spoken_of(Both).
spoken_of(Both) :- conjunction(Both, _, _), inclusion(Both, _, _).
spoken_of(Both) :- conjunction(Both, _, _), pivot(Both).

leads(Set, Pivot, Pivot) :- set(Set), pivot(Pivot).
