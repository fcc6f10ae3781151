% How low does each node lie? Whatever is strictly below another has more nodes above it.
#defined measured/1.  % measured(Node)
above(Node, Node) :- measured(Node).
above(Start, Sup) :- above(Start, Sub), inclusion(Sub, Sup, _).

#show depth(Node, Depth) : measured(Node), Depth = #count { Sup : above(Node, Sup) }.
#show.
