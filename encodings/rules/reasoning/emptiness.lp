% X ⊑ Y,  Y ⊑ ⊥  ⟹  X ⊑ ⊥;  and likewise if X demands Y
empty(Set, Sub) :- step(Set, Sub, Sup), empty(Set, Sup).
empty(Set, X) :- empty(Set, Demanded), demands(X, Demanded).
