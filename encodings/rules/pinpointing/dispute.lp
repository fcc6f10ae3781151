% Localisation: the assertions of K ∪ N that can be in a conflict. All else is in every outcome.
% The elements are profiles, so this sees no single fact.
#defined old/1.          % old(Axiom):    it is in K
#defined fixed/1.        % fixed(Axiom):  it is in N, or protected
#defined fixed_seed/2.   % fixed_seed(Profile, Node):   a new or protected fact gives it Node
#defined innate_seed/2.  % innate_seed(Profile, Node):  it has Node in every model
old(logic). fixed(logic).
seed(Profile, Node) :- fixed_seed(Profile, Node).
seed(Profile, Node) :- innate_seed(Profile, Node).

% A context is disputed if it is empty, and that helps to break a context which must exist.
disputed(Context) :- required(Context), empty(all, Context).
used(Sub, Sup) :- disputed(Sub), step(all, Sub, Sup), not not empty(all, Sup).
disputed(Sup) :- disputed(Sub), step(all, Sub, Sup), not not empty(all, Sup).
needs(X, Demanded) :- disputed(X), demands(X, Demanded), not not empty(all, Demanded).
disputed(Demanded) :- needs(_, Demanded).

% target(X, Pivot):  that X leads to Pivot helps to empty a disputed context.
clash(X, One, Other) :- disputed(X), leads(all, X, One), apart(all, One, Other),
                        not not leads(all, X, Other).
target(X, One) :- clash(X, One, _).
target(Pair, Role) :- shares_key(Pair, Role).
target(Sup, Pivot) :- target(Sub, Pivot), step(all, Sub, Sup), not not leads(all, Sup, Pivot).
used(Sub, Sup) :- target(Sub, Pivot), step(all, Sub, Sup), not not leads(all, Sup, Pivot).
target(X, (One; Other)) :- used(X, Both), conjunction(Both, One, Other).

% An axiom is in dispute if it lies on the way to a target. It bears on the node where it starts.
opposed(One, Other) :- clash(_, One, Other).
uses(Sub, Axiom) :- used(Sub, Sup), inclusion(Sub, Sup, Axiom), Sub != Sup.
uses(One, Axiom) :- opposed(One, Other), disjoint(One, Other, Axiom).
#show fixed(Axiom) : uses(_, Axiom), fixed(Axiom), Axiom != logic.
#show bears(Node, Axiom) : uses(Node, Axiom), not fixed(Axiom).

% The facts in dispute are those that give a relevant node to a profile.
relevant(Profile, Node) :- used(Profile, Node), not not element(Profile).
#show relevant/2.

% A fact that gives only what is there in every outcome is never dropped.
given(Profile, Node) :- fixed_seed(Profile, Node), relevant(Profile, Node).
given(Profile, Node) :- innate_seed(Profile, Node), relevant(Profile, Node).
given(Profile, some(0)) :- relevant(Profile, some(0)).
certain(Profile, Node) :- given(Profile, Node).
certain(Profile, Sup) :- certain(Profile, Sub), used(Sub, Sup), inclusion(Sub, Sup, Axiom),
                         not not fixed(Axiom).
#show given/2.
#show innate(Profile, Node) : innate_seed(Profile, Node), relevant(Profile, Node).
#show certain(Profile, Node) : certain(Profile, Node), relevant(Profile, Node).

% A node is contingent if an axiom that may be dropped bears on it, or on something above it.
% All that shares such an axiom has to be decided together.
link(Sub, Sup) :- used(Sub, Sup).
link(X, Demanded) :- needs(X, Demanded).
contingent(Node) :- uses(Node, Axiom), not fixed(Axiom).
contingent(Sub) :- link(Sub, Sup), contingent(Sup).
#show tie(Sub, Sup) : contingent(Sup), link(Sub, Sup), not element(Sub).
#show tied(Profile, Node) : contingent(Node), link(Profile, Node), element(Profile).

% Under fixed axioms and without conjunctions, facts conflict in pairs: two nodes are rivals if
% they carry pivots that are kept apart. A node that nothing can have carries `bottom`.
conjunctive(Profile) :- conjunction(Both, _, _), relevant(Profile, Both).
settled(Profile) :- element(Profile), not contingent(Profile).
aims_at(Profile, Node, Pivot) :- settled(Profile), relevant(Profile, Node), leads(all, Node, Pivot),
                                 not not target(Profile, Pivot).
carries(Node, Pivot) :- aims_at(_, Node, Pivot).
carries(Node, bottom) :- relevant(_, Node), disputed(Node), not contingent(Node).
kept_apart(One, Other) :- settled(Profile), clash(Profile, One, Other).
kept_apart(bottom, bottom).
counts_as(Node, Role) :- shares_key(Pair, Role), aims_at(Pair, Node, Role).
#show conjunctive/1. #show carries/2. #show kept_apart/2. #show counts_as/2.
