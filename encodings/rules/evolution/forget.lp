% Forgetting without conjunctions (Wang, Wang, Topor, Pan 2008, Algorithm 1), all names at once.
% The input is the axioms that mention a forgotten concept. The output takes their place.

% B ⊑ F ⊑ … ⊑ F', with only forgotten concepts after B
reaches(Kept, Gone) :- includes(Kept, Gone, written), not forgotten(Kept), forgotten(Gone).
reaches(Kept, Sup) :- reaches(Kept, Sub), includes(Sub, Sup, written), forgotten(Sup).

% B ⊑ … ⊑ F,  F ⊑ C  ⟹  B ⊑ C
#show includes(Kept, Sup) : reaches(Kept, Gone), includes(Gone, Sup, written),
                            not forgotten(Sup), Kept != Sup.

% B ⊑ … ⊑ F,  B' ⊑ … ⊑ F',  F ⊑ ¬F'  ⟹  B ⊑ ¬B'
stands_for(Kept, Gone) :- reaches(Kept, Gone).
stands_for(Kept, Kept) :- excludes(Kept, _, written), not forgotten(Kept).
stands_for(Kept, Kept) :- excludes(_, Kept, written), not forgotten(Kept).
#show excludes(One, Other) : excludes(Left, Right, written), stands_for(One, Left),
                             stands_for(Other, Right).
#show.
