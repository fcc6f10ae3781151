% A minimal conflict (a MUS, or a MIPS): a set of items that is incoherent, while no smaller set is.
% Run with --heuristic=Domain; with --enum-mode=domRec as well, it gives all of them.
#defined expendable/2.  % expendable(Item, Degree):  the higher, the sooner we try to do without it
{ blame(Item) } :- expendable(Item, _).
#heuristic blame(Item) : expendable(Item, Degree). [Degree, false]

% The blamed items have to be incoherent together.
holds(Item) :- blame(Item).
:- not incoherent.

left_empty(Node) :- empty(kept, Node), required(Node), prototype(Node).

% If ⊤ is empty there is no model, and no name to single out.
#show blame/1.
#show unsatisfiable(Node) : left_empty(Node), not empty(kept, some(0)), not empty(kept, role(0)).
