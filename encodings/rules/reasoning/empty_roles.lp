% An empty role makes its domain and its range empty, and the other way round.
demands(some(Q), (some(-Q); role(|Q|))) :- prototype(some(Q)).
demands(role(P; -P), (some(U); some(P))) :- pairs(P, U).
demands(some(U), role(P)) :- pairs(P, U).
