% Interpretations of a finite domain, here called worlds, and the distances between them
% (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, section 3.1). Nodes are those of axioms.lp.
% World `old` is a model I of K, and `new` a model J of N.
#defined local/0.       % local:    each I has its own closest models
#defined symbols/0.     % symbols:  distances hold names, and not atoms
#defined individual/1.  % individual(X)
#defined atomic/1.      % atomic(Node):  a concept name or a role name
#defined asserts/2.     % asserts(Base, Assertion), for the bases `old`, `new` and `claims`

% Guess both worlds, atom by atom.
atom(concept(A), X) :- atomic(concept(A)), individual(X).
atom(role(P), pair(X, Y)) :- atomic(role(P)), individual(X), individual(Y).
{ holds(old, Name, Of); holds(new, Name, Of) } :- atom(Name, Of).

% A distance is a set of units: of names, or of atoms.
unit(Name, Name, Of) :- atom(Name, Of), symbols.
unit(atom(Name, Of), Name, Of) :- atom(Name, Of), not symbols.

% The nodes that a base speaks of need a meaning in each world, and so do their parts.
node(Base, (One; Other)) :- asserts(Base, (includes(One, Other); excludes(One, Other))).
node(Base, Node) :- asserts(Base, (is(Node, _); functional(Node))).
node(Base, Node) :- node(Base, neg(Node)).
negative(neg(Node)) :- node(_, neg(Node)).
node(Base, (One; Other)) :- node(Base, Both), conjunction(Both, One, Other).
node(Base, role(Q)) :- node(Base, (some(Q); some(Q, _))).

% Which assertions of base `kb` fail in world `w`.
#program meaning(w, kb).
holds(w, role(0), pair(X, X)) :- node(kb, role(0)), individual(X).
holds(w, role(-P), pair(Y, X)) :- node(kb, role(-P)), atomic(role(P)), holds(w, role(P), pair(X, Y)).
holds(w, some(Q), X) :- node(kb, some(Q)), holds(w, role(Q), pair(X, _)).
holds(w, some(Q, A), X) :- node(kb, some(Q, A)), holds(w, role(Q), pair(X, Y)),
                           holds(w, concept(A), Y).
holds(w, Both, X) :- node(kb, Both), conjunction(Both, B, C), holds(w, B, X), holds(w, C, X).

fails(w, is(Node, Of)) :- asserts(kb, is(Node, Of)), not negative(Node), not holds(w, Node, Of).
fails(w, is(neg(Node), Of)) :- asserts(kb, is(neg(Node), Of)), holds(w, Node, Of).
fails(w, includes(B, C)) :- asserts(kb, includes(B, C)), holds(w, B, Of), not holds(w, C, Of).
fails(w, excludes(B, C)) :- asserts(kb, excludes(B, C)), holds(w, B, Of), holds(w, C, Of).
fails(w, functional(Q)) :- asserts(kb, functional(Q)), holds(w, Q, pair(X, Y)),
                           holds(w, Q, pair(X, Z)), Y < Z.

% World `w` has to be a model of base `kb`.
#program model(w, kb).
:- asserts(kb, Assertion), fails(w, Assertion).

% The distance from world `from` to world `w`.
#program distance(from, w).
changed(w, Unit) :- unit(Unit, Name, Of), 1 { holds(from, Name, Of); holds(w, Name, Of) } 1.

% What the distance to `w` saves and spends beside that to `new`. Only `varied` units can differ.
#program comparison(w).
varied(w, Unit) :- back(w, Unit).
varied(w, Unit) :- forced(w, Name, Of, _), unit(Unit, Name, Of).
varied(w, Unit) :- unit(Unit, _, _), not local.
saves(w, Unit) :- varied(w, Unit), changed(new, Unit), not changed(w, Unit).
spends(w, Unit) :- varied(w, Unit), changed(w, Unit), not changed(new, Unit).

% World `w` is J with some units as in I again, and some atoms forced to be true or false.
#program variation(w).
#defined back/2. #defined forced/4. #defined taken/4.
holds(w, Name, Of) :- unit(Unit, Name, Of), back(w, Unit), holds(old, Name, Of).
holds(w, Name, Of) :- forced(w, Name, Of, true).
holds(w, Name, Of) :- unit(Unit, Name, Of), holds(new, Name, Of), not back(w, Unit),
                      not forced(w, Name, Of, false), not taken(w, Name, Of, _).

#program base.
