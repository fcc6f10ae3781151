% Rescue, last step: facts, once for each profile of pairs and then of individuals.
barred(Context, Node) :- seed(Context, Node, dropped).

% The difference is lost, as far as it may come back.
lost(has(Context, Node)) :- before(Context, Node), not still(Context, Node),
                            not barred(Context, Node), not unwanted(Node).
lost(has(Context, Node)) :- seed(Context, Node, lost).
sought(some(Q, Filler)) :- lost(has(_, some(Q, Filler))).

% What follows once the rescued facts are back? A loop has its roles both ways.
bereft(Context) :- lost(has(Context, _)).
after(Context, Node) :- still(Context, Node), bereft(Context).
after(Context, role(0)) :- loop(Context), bereft(Context).
after(Context, Node) :- rescue(has(Context, Node)).
after(Context, Sup) :- after(Context, Sub), step(Sub, Sup).
after(Context, Both) :- conjunction(Both, One, Other), after(Context, One), after(Context, Other).
after(Pair, role(-Q)) :- after(Pair, role(Q)), loop(Pair).
after(Pair, neg(role(-Q))) :- after(Pair, neg(role(Q))), loop(Pair).
follows(has(Context, Node)) :- lost(has(Context, Node)), after(Context, Node).

% Where there is a choice, rescue what speaks of named concepts.
#heuristic rescue(has(Context, some(Q))) : lost(has(Context, some(Q))). [2@1, false]
