% Rescue, first step: inclusions.

% What no longer follows is lost, unless the outcome drops it.
lost(includes(Sub, Sup)) :- severed(Sub, Sup), not dropped(includes(Sub, Sup)).
sought(some(Q, Filler)) :- lost(includes(_, some(Q, Filler))).

% Only what lies above a lost inclusion can help it to follow again.
near(Sub; Sup) :- lost(includes(Sub, Sup)).
near(Sup) :- near(Sub), inclusion(Sub, Sup, _).
idle(some(P, Filler)) :- qualified(P, Filler), not near(some(P, Filler)).

% A rescued inclusion works like any other.
step(Sub, Sup) :- rescue(includes(Sub, Sup)).
step(some(Q), some(R)) :- rescue(includes(role(Q), role(R))).
step(role(-Q), role(-R)) :- rescue(includes(role(Q), role(R))).
step(some(-Q), some(-R)) :- rescue(includes(role(Q), role(R))).

% What follows once they are back?
after(Node, Node) :- lost(includes(Node, _)).
after(Start, Sup) :- after(Start, Sub), step(Sub, Sup).
follows(includes(Sub, Sup)) :- lost(includes(Sub, Sup)), after(Sub, Sup).

% Where there is a choice, rescue what speaks of named concepts.
#heuristic rescue(includes(some(Q), Sup)) : lost(includes(some(Q), Sup)). [2@1, false]
#heuristic rescue(includes(Sub, some(Q))) : lost(includes(Sub, some(Q))). [2@1, false]
