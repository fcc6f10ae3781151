% Each derived B ⊑ ¬B' for which one context has both B and B'. It extends derived_axioms.lp.
size(End, Size) :- old_clash(End, _), Size = #count { Node : under(Node, End) }.

% One walk for each node on the smaller side finds all that it shares a context with.
faces(Node, Right) :- under(Node, Left), old_clash(Left, Right), size(Left, Less),
                      size(Right, More), (Less, Left) < (More, Right).
below(Node, Node) :- faces(Node, _).
below(Node, Sub) :- below(Node, Sup), used(Sub, Sup).
meets(Node, X) :- below(Node, X), not not disputed(X).
meets(Node, Sup) :- meets(Node, Sub), used(Sub, Sup).
excluded(One, Other) :- meets(One, Other), under(Other, End), not not faces(One, End).
derives((One; Other), excludes(One, Other)) :- excluded(One, Other).
