% Consistency and coherence: the broken contexts, prototypes among them.

% There is no model if facts speak of a broken context, or if nothing at all can exist.
inconsistent :- broken(Context), seed(Context, _).
inconsistent :- broken(some(0)).

% A basic concept with a broken prototype has no instances. An empty role Q shows as ∃Q.
empty(concept(A)) :- broken(concept(A)).
empty(some(Q)) :- broken(some(Q)).

#show broken/1. #show inconsistent/0. #show empty/1.
