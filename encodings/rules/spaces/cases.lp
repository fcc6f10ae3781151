% The sets of axioms that an outcome might keep, whatever it does about the facts.
% The watched items are the axioms. The caller counts the outcomes of each set, which may be none.

% Each axiom left out needs an excuse: facts that fit the kept axioms, but not it as well. The
% caller gives enough copies of each component for every axiom to have one of its own.
probed(Axiom) :- watched(Axiom).
:- watched(Axiom), drop(Axiom), not blocked(Axiom).

#heuristic keep(Axiom) : watched(Axiom). [1, true]
#show drop(Axiom) : drop(Axiom), watched(Axiom).
#show.
