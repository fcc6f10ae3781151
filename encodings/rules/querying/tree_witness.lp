% Tree witnesses (Kikot, Kontchakov, Zakharyaschev 2012): the ways in which some connected
% variables of a query can all stand for unnamed individuals.
%
% These form a tree. Each is made by a generator, ∃Q or ∃Q.A, that its parent has.
#defined hidden/1.  % hidden(Term):            a variable that is no answer
#defined atom/3.    % atom(From, role(Q), To)
#defined fits/2.    % fits(Term, Generator):   what it makes has all concepts asked of Term
#defined makes/2.   % makes(Generator, Role):  Role leads from the parent to what it makes
#defined child/2.   % child(Generator, Next):  what it makes has the generator Next
#defined reflexive/1.  % reflexive(Role)

% An atom can be read from either end.
link(From, role(Q), To; To, role(-Q), From) :- atom(From, role(Q), To).

% Choose the inner terms, which stand for unnamed individuals, and what makes each.
{ made(Term, Generator) : fits(Term, Generator) } 1 :- hidden(Term).
inner(Term) :- made(Term, _).

% The inner terms hang together, starting from the least.
first(Term) :- inner(Term), not inner(Other) : hidden(Other), Other < Term.
reached(Term) :- first(Term).
reached(To) :- reached(From), link(From, _, To), inner(To).
:- inner(Term), not reached(Term).
:- not first(_).

% Each atom at an inner term leads down the tree, or up, or is a loop.
touched(From, To) :- link(From, _, To), From <= To, inner(From).
touched(From, To) :- link(From, _, To), From <= To, inner(To).
1 { down(From, To); down(To, From); loop(From, To) } 1 :- touched(From, To).
:- down(_, Term), not inner(Term).
:- down(From, To), link(From, Role, To), made(To, Generator), not makes(Generator, Role).
:- down(From, To), made(From, Generator), made(To, Next), not child(Generator, Next).
:- loop(From, To), link(From, Role, To), not reflexive(Role).

% A tree node has one parent, and is not below itself.
same(Term, Term) :- inner(Term).
same(From, To; To, From) :- loop(From, To).
same(One, Other) :- down(One, Child), same(Child, Twin), down(Other, Twin).
same(One, Third) :- same(One, Other), same(Other, Third).
:- same(One, Other), made(One, Generator), not made(Other, Generator).
under(Child, Parent) :- down(Parent, Twin), same(Twin, Child).
under(Child, Above) :- under(Child, Parent), under(Parent, Above).
:- under(Term, Term).

% The generator at the top is the one that the root needs.
lower(Term) :- under(Term, Parent), inner(Parent).
top(Generator) :- made(Term, Generator), not lower(Term).

% With --project, it does not matter how the rest of the tree is made.
#project inner/1. #project top/1.
#show made/2. #show top/1. #show down/2. #show loop/2.
