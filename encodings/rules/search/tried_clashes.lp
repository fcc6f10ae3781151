% A tried item empties X if, with it, X leads to both ends of a disjointness.
empties(Item, X) :- gains(Item, X, One), apart(kept, One, Other), leads(kept, X, Other).
empties(Item, X) :- gains(Item, X, One), apart(kept, One, Other), One <= Other,
                    gains(Item, X, Other).
