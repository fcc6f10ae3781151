% Which extra facts follow from the others, once functionality has merged the soft constants?
%
% What goes still follows, so each turn starts with the same classes of equal terms.
#defined class/2.  % class(Term, Class):          with all facts, the terms of a class are one
#defined says/3.   % says(Fact, Term, Node):      a concept fact, with its label
#defined joins/4.  % joins(Fact, From, Role, To): a role fact
applies(written).
qualified(Q, Filler) :- says(_, _, some(Q, Filler)).
extra(Turn, says(Term, Node)) :- says(Turn, Term, Node), Turn != written.
extra(Turn, joins(From, Role, To)) :- joins(Turn, From, Role, To), Turn != written.

% A role fact holds both ways, and for all roles above. Each individual is a loop.
link(Fact, From, role(Q), To; Fact, To, role(-Q), From) :- joins(Fact, From, role(Q), To).
link(written, Term, role(0), Term) :- says(written, Term, some(0)).
link(Fact, From, Sup, To) :- link(Fact, From, Sub, To), step(Sub, Sup).

% What does each fact give to a class?
gives(Fact, Class, Node) :- says(Fact, Term, Node), class(Term, Class).
gives(Fact, Class, some(Q)) :- link(Fact, Term, role(Q), _), class(Term, Class).
connects(Fact, Start, Role, End) :- link(Fact, From, Role, To), class(From, Start), class(To, End).

% A concept fact follows if its class has the concept anyway.
asked(Turn, Class) :- extra(Turn, says(Term, _)), class(Term, Class).
meets(Turn, Fact) :- asked(Turn, Class), gives(Fact, Class, _).
has(Turn, Class, Node) :- asked(Turn, Class), gives(Fact, Class, Node), usable(Turn, Fact).
has(Turn, Class, Sup) :- has(Turn, Class, Sub), step(Sub, Sup).
has(Turn, Class, Both) :- conjunction(Both, One, Other), has(Turn, Class, One),
                          has(Turn, Class, Other).
redundant(Turn) :- extra(Turn, says(Term, Node)), class(Term, Class), has(Turn, Class, Node).

% Q(a, b),  A(b)  ⟹  (∃Q.A)(a)
sought(some(Q, A)) :- extra(_, says(_, some(Q, A))).
may_show(Turn, Fact, End, concept(A)) :- extra(Turn, says(Term, some(Q, A))), class(Term, Start),
                                         connects(Fact, Start, role(Q), End).
asked(Turn, End) :- may_show(Turn, _, End, _).
redundant(Turn) :- may_show(Turn, Fact, End, Filler), usable(Turn, Fact), has(Turn, End, Filler).

% A role fact may itself be why terms merge. So its turn merges anew what its ends depend on.
merging(Class) :- class(Term, Class), Term != Class.
doubted(Turn, Class) :- extra(Turn, (joins(Term, _, _); joins(_, _, Term))), class(Term, Class),
                        merging(Class).
doubted(Turn, Start) :- doubted(Turn, End), connects(_, Start, Role, End), functional(Role, _),
                        merging(Start).
may_merge(Turn, Fact, Role, From, To) :- doubted(Turn, Class), class(To, Class),
                                         link(Fact, From, Role, To), functional(Role, _).
meets(Turn, Fact) :- may_merge(Turn, Fact, _, _, _).
edge(Turn, Role, From, To) :- may_merge(Turn, Fact, Role, From, To), usable(Turn, Fact).

% Q(x, y),  x = a,  y = b  ⟹  Q(a, b)
stands_for(Turn, Term, Term) :- extra(Turn, (joins(Term, _, _); joins(_, _, Term))).
stands_for(Turn, Twin, Term) :- stands_for(Turn, Term, Term), same(Turn, Term, Twin).
may_repeat(Turn, Fact) :- extra(Turn, joins(A, Role, B)), stands_for(Turn, X, A),
                          stands_for(Turn, Y, B), link(Fact, X, Role, Y).
meets(Turn, Fact) :- may_repeat(Turn, Fact).
redundant(Turn) :- may_repeat(Turn, Fact), usable(Turn, Fact).
