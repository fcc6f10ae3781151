% Where atoms are counted locally, a rival may have the pairs that J has gained in another place.
% A move takes the pairs that have one individual at one end, and puts another in its place.
#defined moved/2.  % moved(World, Move)
shifts(start(X, Y), pair(X, Z), pair(Y, Z); end(X, Y), pair(Z, X), pair(Z, Y)) :-
    individual(X), individual(Y), X != Y, individual(Z), atomic(role(_)).

#program comparison(w).
varied(w, Unit) :- moved(w, Move), shifts(Move, From, To), unit(Unit, _, (From; To)).

#program variation(w).
taken(w, Name, From, To) :- moved(w, Move), shifts(Move, From, To), atom(Name, From),
                            holds(new, Name, From), not holds(old, Name, From).
holds(w, Name, Of) :- taken(w, Name, _, Of).

#program base.
