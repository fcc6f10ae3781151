% Which inclusions of cl(K) no longer follow along the graph, once some axioms of K are removed?

% A node is cut off from where a removed inclusion led it, unless it has another way there.
led(Sub, Sup) :- inclusion(Sub, Sup, removed).
led(Start, Sup) :- led(Start, Sub), was(Sub, Sup).
leads(Class, Class) :- inclusion(Sub, _, removed), class(Sub, Class).
leads(Class, Upper) :- leads(Class, Lower), rises(Lower, Upper).
cut_off(Sub, Sup) :- led(Sub, Sup), class(Sub, Lower), class(Sup, Upper), not leads(Lower, Upper).

% The same may happen to all that lay below it.
at_risk(Node) :- cut_off(Node, _).
at_risk(Sub) :- at_risk(Sup), was(Sub, Sup).
reaches(Class, Class) :- at_risk(Node), class(Node, Class).
reaches(Class, Upper) :- reaches(Class, Lower), rises(Lower, Upper).
missing(Sub, Top) :- cut_off(Sub, Top).
missing(Sub, Top) :- missing(Sup, Top), was(Sub, Sup), class(Sub, Lower), class(Top, Upper),
                     not reaches(Lower, Upper).

% Only basic concepts and roles stand on the left, and Q⁻ ⊑ R⁻ is written as Q ⊑ R.
left(concept(A)) :- at_risk(concept(A)).
left(some(Q)) :- at_risk(some(Q)).
left(role(Q)) :- at_risk(role(Q)), Q > 0.
severed(Sub, Sup) :- missing(Sub, Sup), left(Sub), not foreign(Sub), not foreign(Sup).
