% The axioms of cl(K), for a coherent K. Each is shown as the arguments of its input form.

% Only basic concepts and roles stand on the left.
node(Sub; Sup) :- inclusion(Sub, Sup, _).
node(One) :- disjoint(One, _, _).
node(Role) :- functional(Role, _).
basic(concept(A)) :- node(concept(A)), not foreign(concept(A)).
basic(some(Q)) :- node(some(Q)), not foreign(some(Q)).
basic(role(Q)) :- node(role(Q)), not foreign(role(Q)).

#defined wanted/1.  % wanted(Node):  if there are any, only these need stand on the left

% What lies above each of them?
above(Node, Node) :- basic(Node), not wanted(_).
above(Node, Node) :- basic(Node), wanted(Node).
above(role(-Q), role(-Q)) :- basic(role(-Q)), wanted(role(Q)).
above(Start, Sup) :- above(Start, Sub), inclusion(Sub, Sup, _).

% B ⊑ … ⊑ C  ⟹  B ⊑ C
#show includes(Sub, Sup) : above(Sub, Sup), Sub != Sup, not foreign(Sup).

% B ⊑ … ⊑ C,  B' ⊑ … ⊑ C',  C ⊑ ¬C'  ⟹  B ⊑ ¬B'
opposed(One, Right) :- above(One, Left), disjoint(Left, Right, _).
#show excludes(One, Other) : opposed(One, Right), above(Other, Right), One < Other.

% P ⊑ … ⊑ Q,  funct Q  ⟹  funct P
#show functional(Sub) : functional(Sup, _), above(Sub, Sup).
#show.
