% Which answers hold in some outcome, and which fail in some? Run with --enum-mode=brave.
%
% An answer holds if one of its matches meets all its goals. What every outcome has is given as
% `sure` nodes and `logic` axioms.
#defined failing/0.  % failing:  we look for outcomes in which an answer fails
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

% Merely leaving items out would give sets that are not maximal. So where an answer is to fail, and
% the criterion does not make the sets maximal, an item counts as absent only if the rest blocks it.
#defined by_blocking/0.
helps(Goal, Node) :- accepts(Goal, Node), may(Goal, Node), by_blocking.
helps(Context, Node) :- premise(_, true(Context, Node)), by_blocking.
helps(made(G), Next) :- generator(G), may(made(G), Next), generator(Next),
                        premise(_, reaches(_, _)), by_blocking.
helps(Context, Sub) :- may(Context, Sub), inclusion(Sub, Sup, _), helps(Context, Sup).
helps(Context, (One; Other)) :- helps(Context, Both), conjunction(Both, One, Other).
probed(Item) :- suffices(Item, _), by_blocking.
probed(Item) :- gives(Item, Context, Node), helps(Context, Node).
probed(Item) :- may(Context, Sub), inclusion(Sub, Sup, Item), helps(Context, Sup), choice(Item).
usable(Item) :- probed(Item), not blocked(Item), by_blocking.
usable(Item) :- keep(Item), not by_blocking.
usable(logic).

% What does it have by the usable items?
true(Context, Node) :- sure(Context, Node).
true(Context, Node) :- gives(Item, Context, Node), usable(Item).
true(Context, Sup) :- true(Context, Sub), inclusion(Sub, Sup, Axiom), usable(Axiom).
true(Context, Both) :- conjunction(Both, One, Other), true(Context, One), true(Context, Other).
reaches(G, G) :- premise(_, reaches(G, _)).
reaches(G, Next) :- reaches(G, Last), true(made(Last), Next), generator(Next).

met(Goal) :- suffices(Item, Goal), usable(Item).
met(Goal) :- accepts(Goal, Node), true(Goal, Node).
met(Goal) :- premise(Goal, true(Context, Node)), true(Context, Node).
met(Goal) :- premise(Goal, reaches(From, To)), reaches(From, To).
answered(Answer) :- match(Answer, Match), met(Goal) : needs(Match, Goal).

found(Answer) :- match(Answer, _), not answered(Answer), failing.
found(Answer) :- answered(Answer), not failing.
#heuristic found(Answer) : match(Answer, _). [1, true]

#show found/1.

% A counter-example is an outcome in which one answer is found, and shows what it keeps.
#defined insist/1.  % insist(Answer)
:- insist(Answer), not found(Answer).
#show keep(Item) : keep(Item), insist(_).
