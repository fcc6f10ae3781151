% This takes the place of leads.lp where search/shortcuts.lp has shorter ways for the set `kept`.

% X ⊑ Y,  Y ⊑ … ⊑ P  ⟹  X ⊑ … ⊑ P
leads(all, Sub, Pivot) :- step(all, Sub, Sup), leads(all, Sup, Pivot).

% X ⊑ B,  X ⊑ C  ⟹  X ⊑ B ⊓ C
step(Set, X, Both) :- conjunction(Both, One, Other), leads(Set, X, One), leads(Set, X, Other).

% X ⊑ B,  X ⊑ C,  B ⊑ ¬C  ⟹  X ⊑ ⊥
empty(all, X) :- leads(all, X, One), apart(all, One, Other), One <= Other, leads(all, X, Other).
