% Where a context or node leads, under a set of assertions: `all` of them, or those `kept`.
%
% Paths are followed down from the pivots, the few nodes at which something can go wrong, and never
% up from each context. The size is edges × pivots, however many contexts there are.
%
% Another file says what each set holds:
%   step(Set, Sub, Sup)       Sub ⊑ Sup
%   apart(Set, One, Other)    One ⊑ ¬Other
#defined has_shortcuts/1.  % has_shortcuts(Set):  search/shortcuts.lp finds its paths and clashes

pivot(Node) :- disjoint(Node, _, _).
pivot(One; Other) :- conjunction(Both, One, Other), spoken_of(Both).
spoken_of(Both) :- conjunction(Both, _, _), inclusion(Both, _, _).
spoken_of(Both) :- conjunction(Both, _, _), pivot(Both).

% X ⊑ Y,  Y ⊑ … ⊑ P  ⟹  X ⊑ … ⊑ P
leads(Set, Pivot, Pivot) :- set(Set), pivot(Pivot).
leads(Set, Sub, Pivot) :- step(Set, Sub, Sup), leads(Set, Sup, Pivot), not has_shortcuts(Set).

% X ⊑ B,  X ⊑ C  ⟹  X ⊑ B ⊓ C
step(Set, X, Both) :- conjunction(Both, One, Other), leads(Set, X, One), leads(Set, X, Other).

% X ⊑ B,  X ⊑ C,  B ⊑ ¬C  ⟹  X ⊑ ⊥
empty(Set, X) :- leads(Set, X, One), apart(Set, One, Other), One <= Other, leads(Set, X, Other),
                 not has_shortcuts(Set).

% X ⊑ Y,  Y ⊑ ⊥  ⟹  X ⊑ ⊥;  and likewise if X demands Y
empty(Set, Sub) :- step(Set, Sub, Sup), empty(Set, Sup).
empty(Set, X) :- empty(Set, Demanded), demands(X, Demanded).
