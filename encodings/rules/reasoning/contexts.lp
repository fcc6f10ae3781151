% Contexts: the things that have nodes, and of which some must exist.
%
% A context is an element (an individual or a pair), the successor that ∃Q.A promises, or a
% prototype: an imagined instance of one node, which is written as that node. Each joins the graph
% as a concept with one instance, so B(x) is the inclusion x ⊑ B.
#defined membership/3.  % membership(Item, Element, Node):  it has Node if Item holds
element(Element) :- seed(Element, _).
element(Element) :- membership(_, Element, _).
inclusion(Element, Node, logic) :- seed(Element, Node).
inclusion(Element, Node, Item) :- membership(Item, Element, Node).

% What ∃Q.A promises is both an A and an ∃Q⁻.
qualified(Q, Filler) :- seed(_, some(Q, Filler)).
qualified(Q, Filler) :- membership(_, _, some(Q, Filler)).
qualified(U, Filler) :- pairs(_, U, Filler).
inclusion(successor(Q, Filler), (concept(Filler); some(-Q)), logic) :- qualified(Q, Filler).

% A node of which nothing is said cannot be empty, and needs no prototype.
prototype(concept(A)) :- inclusion(concept(A), _, _).
prototype(concept(A)) :- disjoint(concept(A), _, _).
prototype(some(Q; -Q); role(|Q|)) :- inclusion(some(Q), _, _).
prototype(some(Q; -Q); role(|Q|)) :- disjoint((some(Q); role(Q)), _, _).
prototype(some(P; -P; U; -U); role(P; U)) :- pairs(P, U).

% demands(Node, Context):  nothing has Node unless Context exists.
demands(some(Q, Filler), successor(Q, Filler)) :- qualified(Q, Filler).
demands((role(P; -P); some(P; -P)), successor(U, A)) :- pairs(P, U, A).
