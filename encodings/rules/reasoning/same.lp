% Which terms does functionality make one? Only a soft constant can start this: that two names
% share a functional role is a plain conflict, found elsewhere. A trial is one set of edges.
#defined edge/4.  % edge(Trial, Role, From, To):  Role is functional
#defined soft/1.  % soft(Term):                  it is a soft constant

% Q(x, y), Q(x, z), funct Q  ⟹  y = z
same(Trial, One, Other) :- soft(One), edge(Trial, Role, From, One), edge(Trial, Role, From, Other).
same(Trial, One, Other) :- same(Trial, From, Twin), From != Twin,
                          edge(Trial, Role, From, One), edge(Trial, Role, Twin, Other).

% Equality is symmetric and transitive.
same(Trial, Other, One) :- same(Trial, One, Other).
same(Trial, One, Third) :- same(Trial, One, Other), same(Trial, Other, Third).
