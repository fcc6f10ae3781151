% In an update, what follows includes negative facts.

% B ⊑ ¬C,  B(x)  ⟹  ¬C(x);   B ⊑ C,  ¬C(x)  ⟹  ¬B(x)
denies(One, neg(Other)) :- disjoint(One, Other, kept).
denies(neg(Sup), neg(Sub)) :- inclusion(Sub, Sup, (kept; logic)).
was(Node, Denial) :- denies(Node, Denial).
stays(Node, Denial) :- denies(Node, Denial).
step(Node, Denial) :- denies(Node, Denial).
unwanted(neg(Node)) :- denies(_, neg(Node)), unwanted(Node).
unwanted(neg(some(Q, Filler))) :- qualified(Q, Filler).

% Nothing comes back that denies what the new facts claim.
claimed(Context, Node) :- seed(Context, Node, (added; denying)).
claimed(Context, Sup) :- claimed(Context, Sub), stays(Sub, Sup).
barred(Context, neg(Node)) :- claimed(Context, Node).
