% All nodes that each context has, if every axiom applies.
qualified(Q, Filler) :- seed(_, some(Q, Filler)).
applies(Axiom) :- includes(_, _, Axiom).

% A context has its seeds, and all that they lead to.
has(Context, Node) :- seed(Context, Node).
has(Context, Sup) :- has(Context, Sub), step(Sub, Sup).
has(Context, Both) :- conjunction(Both, One, Other), has(Context, One), has(Context, Other).

#show has/2.
