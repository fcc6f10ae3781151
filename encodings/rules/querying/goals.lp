% The goals of the answers that are in doubt, and what may meet them.
%
% An answer holds if one of its matches meets all its goals. What every outcome has is given as
% `sure` nodes and `logic` axioms.
#defined match/2.    % match(Answer, Match)
#defined needs/2.    % needs(Match, Goal)
#defined accepts/2.  % accepts(Goal, Node):   a goal is a context that should have one of these
#defined premise/2.  % premise(Goal, Atom):   or it needs true/2 or reaches/2 of unnamed ones
#defined sure/2.     % sure(Goal, Node)
#defined gives/3.    % gives(Item, Goal, Node)
#defined suffices/2. % suffices(Item, Goal):  under fixed axioms, the item alone meets the goal

% The unnamed individual that a generator makes, and the pair that leads to it.
generator(G) :- premise(_, true((made(G); making(G)), _)).
generator(G) :- premise(_, reaches(G, _)).
generator(some(Q)) :- may(made(_), some(Q)), premise(_, reaches(_, _)).
generator(some(Q, A)) :- may(made(_), some(Q, A)), premise(_, reaches(_, _)).
sure(made(some(Q)), some(-Q); making(some(Q)), role(Q)) :- generator(some(Q)).
sure(made(some(Q, A)), (some(-Q); concept(A)); making(some(Q, A)), role(Q)) :- generator(some(Q, A)).
sure(loop, role(0)).
qualified(Q, Filler) :- sure(_, some(Q, Filler)).
qualified(Q, Filler) :- gives(_, _, some(Q, Filler)).

% What may a context have, if all items are kept?
may(Context, Node) :- sure(Context, Node).
may(Context, Node) :- gives(_, Context, Node).
may(Context, Sup) :- may(Context, Sub), inclusion(Sub, Sup, _).
may(Context, Both) :- conjunction(Both, One, Other), may(Context, One), may(Context, Other).
