% The paths to the pivots, and the clashes that they lead to, in every set.

% X ⊑ Y,  Y ⊑ … ⊑ P  ⟹  X ⊑ … ⊑ P
leads(Set, Sub, Pivot) :- step(Set, Sub, Sup), leads(Set, Sup, Pivot).

% X ⊑ B,  X ⊑ C  ⟹  X ⊑ B ⊓ C
step(Set, X, Both) :- conjunction(Both, One, Other), leads(Set, X, One), leads(Set, X, Other).

% X ⊑ B,  X ⊑ C,  B ⊑ ¬C  ⟹  X ⊑ ⊥
empty(Set, X) :- leads(Set, X, One), apart(Set, One, Other), One <= Other, leads(Set, X, Other).
