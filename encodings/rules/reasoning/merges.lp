% The terms that are one if all facts hold. There is one trial, `all`.
#defined couple/3.  % couple(Pair, First, Second):  the subject of a role attribute

% Two pairs are one if their ends are.
alike(Term, Term) :- couple(_, Term, _).
alike(Term, Term) :- couple(_, _, Term).
alike(One, Other) :- same(all, One, Other).
same(all, Pair, Twin) :- couple(Pair, X, Y), alike(X, V), couple(Twin, V, W), alike(Y, W),
                         Pair != Twin.

#show same(One, Other) : same(all, One, Other).
#show.
