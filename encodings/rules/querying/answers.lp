% Which answers hold in some outcome, and which fail in some? Run with --enum-mode=brave.
#defined failing/0.  % failing:  we look for outcomes in which an answer fails
usable(logic).

% What does it have by the usable items?
true(Context, Node) :- sure(Context, Node).
true(Context, Node) :- gives(Item, Context, Node), usable(Item).
true(Context, Sup) :- true(Context, Sub), inclusion(Sub, Sup, Axiom), usable(Axiom).
true(Context, Both) :- conjunction(Both, One, Other), true(Context, One), true(Context, Other).
reaches(G, G) :- premise(_, reaches(G, _)).
reaches(G, Next) :- reaches(G, Last), true(made(Last), Next), generator(Next).

% An answer holds if all goals of one of its matches are met.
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
