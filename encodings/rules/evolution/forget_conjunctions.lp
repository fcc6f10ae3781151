% Forgetting with conjunctions (Wang, Wang, Topor, Pan 2008, Algorithm 2), all names at once.
% Each model is one new axiom: a least set of kept concepts that leads, through forgotten ones,
% to a kept concept or to a clash. Run with --heuristic=Domain --enum-mode=domRec.
#defined premise/1.  % premise(Node):  a kept concept on the left of one of these axioms

% Choose the premises, and follow them through the forgotten concepts.
{ given(Node) } :- premise(Node).
has(Node) :- given(Node).
has(Sup) :- has(Sub), includes(Sub, Sup, written), forgotten(Sup).
has(Both) :- conjunction(Both, One, Other), has(One), has(Other).

% They lead on to kept concepts, or to a clash.
follows(Kept) :- has(Sub), includes(Sub, Kept, written), not forgotten(Kept).
clash :- excludes(One, Other, written), has(One), has(Other).

% The axiom has one right side, which is not among its premises.
1 { conclusion(Node) : follows(Node); contradiction : clash } 1.
:- conclusion(Node), given(Node).

% No two conclusions are comparable, so each gets all of its least premises.
#heuristic given(Node) : premise(Node). [1, false]
#heuristic conclusion(Node) : includes(_, Node, written). [1, false]
#heuristic contradiction. [1, false]

#show given/1. #show conclusion/1. #show contradiction/0.
