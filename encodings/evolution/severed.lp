% Which inclusions of cl(K) no longer follow along the graph, once some axioms of K are removed?

% A start is cut off from a node if a removed inclusion led there, and nothing does any more.
cut(Sub) :- inclusion(Sub, _, removed).
led(Node, Node) :- cut(Node).
led(Start, Sup) :- led(Start, Sub), was(Sub, Sup).
still_leads(Node, Node) :- cut(Node).
still_leads(Start, Sup) :- still_leads(Start, Sub), stays(Sub, Sup).
cut_off(Start, Node) :- led(Start, Node), not still_leads(Start, Node), not foreign(Node).

% What lies below a node that is cut off is cut off too, unless it has another way there.
still(Top, Top) :- cut_off(_, Top).
still(Sub, Top) :- stays(Sub, Sup), still(Sup, Top).
missing(Sub, Top) :- cut_off(Sub, Top).
missing(Sub, Top) :- was(Sub, Sup), missing(Sup, Top), not still(Sub, Top).

% Only basic concepts and roles stand on the left, and Q⁻ ⊑ R⁻ is written as Q ⊑ R.
severed(concept(A), Sup) :- missing(concept(A), Sup), not foreign(concept(A)).
severed(some(Q), Sup) :- missing(some(Q), Sup), not foreign(some(Q)).
severed(role(Q), Sup) :- missing(role(Q), Sup), not foreign(role(Q)), Q > 0.
