% The graph of what stays, with the nodes that include each other as one class.
% The equivalences of an alignment can chain hundreds of nodes, and each walk would visit them all.
node(Sub; Sup) :- inclusion(Sub, Sup, _).
node(End) :- disjoint(End, _, _).
node(role(-Q); some(Q); some(-Q)) :- node(role(Q)).
node(Role) :- functional(Role, _).

% A class goes by its least node, which is one of those that have no lesser twin.
twin(One, Other) :- stays(One, Other), not not stays(Other, One).
lesser_twin(Node) :- twin(Node, Other), Other < Node.
chained(Node, Node) :- twin(Node, _), not lesser_twin(Node).
chained(Start, Other) :- chained(Start, One), twin(One, Other).
outranked(Node) :- chained(Start, Node), Start < Node.
class(Node, Least) :- chained(Least, Node), not outranked(Least).
class(Node, Node) :- node(Node), not outranked(Node).

rises(Lower, Upper) :- stays(Sub, Sup), class(Sub, Lower), class(Sup, Upper), Lower != Upper.
