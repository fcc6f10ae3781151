% A plain B ⊑ C is blocked if some B is barred from where C leads.
barred(X, Other) :- leads(kept, X, One), apart(kept, One, Other), not not leads(all, X, Other),
                    exists(X), not not plain(_).
barred(Sup, Pivot) :- barred(Sub, Pivot), step(kept, Sub, Sup), not not leads(all, Sup, Pivot).
blocked(Axiom) :- plain(Axiom), includes(Sub, Sup, Axiom), barred(Sub, Pivot),
                  leads(kept, Sup, Pivot).
