% One round of careful evolution (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, section 5).
%
% S is what is left of K, and N is new. A set of facts excludes the name c for ∃Q(a) if it is
% inconsistent with Q(a, c). Nobody should learn of an unnamed Q-successor that it is not c,
% unless S or N said so alone. A context is a profile.
#defined given/3.     % given(Layer, Context, Node):  Layer is `old` for S, or `new`
#defined gone/2.      % gone(Context, Node):          it follows from the given, but is not in S
#defined edge/3.      % edge(Layer, Context, Node):   a role fact between names gives the Node
#defined arc/4.       % arc(Layer, A, Node, C):       the pair (A, C) has Node; both are alone
#defined size/2.      % size(Context, Members)
#defined of_names/1.  % of_names(Context):            its members are names of individuals
#defined loopless/1.  % loopless(role(Q)):            the axioms alone rule out Q(a, a)
qualified(Q, Filler) :- given(_, _, some(Q, Filler)).

% What does a context have by S, and what by N?
follows(Layer, Context, Node) :- given(Layer, Context, Node).
follows(Layer, Context, Sup) :- follows(Layer, Context, Sub), inclusion(Sub, Sup, _).
has(old, Context, Node) :- follows(old, Context, Node), not gone(Context, Node).
has(new, Context, Node) :- follows(new, Context, Node).

% By which roles does it have a named successor?
shown(Layer, Context, role(Q)) :- edge(Layer, Context, some(Q)).
shown(Layer, Context, Sup) :- shown(Layer, Context, Sub), inclusion(Sub, Sup, _).

% ∃Q(a) follows, with no named successor.
open(A, Q) :- has(_, A, some(Q)), of_names(A), not shown(_, A, role(Q)), not foreign(some(-Q)).
opened(Q) :- open(_, Q).

% What keeps something from being a Q-successor?
as_successor(Q, some(-Q)) :- opened(Q).
as_successor(Q, Sup) :- as_successor(Q, Sub), inclusion(Sub, Sup, _).
hostile(Node, Q) :- as_successor(Q, Other), disjoint(Other, Node, _).

% What keeps a pair from being a Q-pair? An inverse functional role above Q, or a disjoint one.
as_pair(Q, role(Q)) :- opened(Q).
as_pair(Q, Sup) :- as_pair(Q, Sub), inclusion(Sub, Sup, _).
taken(F, Q) :- as_pair(Q, role(F)), functional(role(-F), _).
rival(Node, Q) :- as_pair(Q, Other), disjoint(Other, Node, _).
rival(Sub, Q) :- inclusion(Sub, Sup, _), rival(Sup, Q).

% So a layer excludes the name C for Q: whatever the start, or only for A.
bars(Layer, C, Q) :- has(Layer, C, Node), hostile(Node, Q), of_names(C).
bars(Layer, C, Q) :- shown(Layer, C, role(-F)), taken(F, Q), of_names(C).
bars_for(Layer, A, C, Q) :- arc(Layer, A, Node, C), rival(Node, Q).
bars_for((old; new), A, A, Q) :- open(A, Q), loopless(role(Q)).

% 1. Does N exclude a name that S does not? Of a profile, at most one member is a itself.
surprise(C, Q) :- bars(new, C, Q), not bars(old, C, Q).
surprises(Q, Total) :- opened(Q), Total = #sum { Size, C : surprise(C, Q), size(C, Size) }.
unexpected(A, Q) :- open(A, Q), surprises(Q, Total),
                    #count { C : bars_for(old, A, C, Q), surprise(C, Q) } < Total.
surprise_for(A, C, Q) :- open(A, Q), bars_for(new, A, C, Q), not bars_for(old, A, C, Q),
                         not bars(old, C, Q).
unexpected(A, Q) :- surprise_for(A, _, Q).
unexpected(A, Q) :- open(A, Q), not has(old, A, some(Q)).

% 2. If N entails ∃Q(a), the facts of S go that exclude a name which N does not.
demand(A, Q) :- unexpected(A, Q), has(new, A, some(Q)).
demands(Q, Total) :- opened(Q), Total = #sum { Size, A : demand(A, Q), size(A, Size) }.
exposed(C, Q) :- bars(old, C, Q), not bars(new, C, Q), demands(Q, Total),
                 #count { A : bars_for(new, A, C, Q), demand(A, Q) } < Total.
excluding(C, Node, role(Q)) :- exposed(C, Q), hostile(Node, Q), has(old, C, Node).
cut(C, some(-R), role(Q)) :- exposed(C, Q), taken(F, Q), below(role(R), F),
                             edge(old, C, some(-R)).
severed(A, Node, C, role(Q)) :- demand(A, Q), arc(old, A, Node, C), rival(Node, Q),
                                not bars(new, C, Q), not bars_for(new, A, C, Q).
below(role(F), F) :- taken(F, _).
below(Sub, F) :- inclusion(Sub, Sup, _), below(Sup, F).

% 3. Otherwise ∃Q(a) goes.
promising(A, some(Q), role(Q)) :- unexpected(A, Q), not has(new, A, some(Q)), has(old, A, some(Q)).

% Removing a fact removes all that imply it.
dead(Context, Node) :- excluding(Context, Node, _).
dead(Context, Node) :- promising(Context, Node, _).
dead(Context, Sub) :- inclusion(Sub, Sup, _), not not has(old, Context, Sub), dead(Context, Sup).

#show dead/2. #show cut/3. #show severed/4.
#show alive(Context, Node) : has(old, Context, Node), not dead(Context, Node).

% These tell why a fact went.
#show excluding/3. #show promising/3.
#show demand(A, role(Q)) : demand(A, Q).
#show surprise(C, role(Q)) : surprise(C, Q).
#show surprise_for(A, C, role(Q)) : surprise_for(A, C, Q).
