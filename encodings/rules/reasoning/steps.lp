% One step of positive inference, and ∃Q.A. Another file says which axioms apply.
#defined applies/1.  % applies(Axiom)
#defined sought/1.   % sought(some(Q, A)):  we want to know what implies ∃Q.A
#defined idle/1.     % idle(some(P, B)):    we do not care whether ∃P.B does
applies(logic).

step(Sub, Sup) :- inclusion(Sub, Sup, Axiom), applies(Axiom).

% Which roles lie below the Q of a sought ∃Q.A?
implies(role(Q), role(Q)) :- sought(some(Q, _)).
implies(Sub, Role) :- step(Sub, Sup), implies(Sup, Role).

% What does the successor have that ∃P or ∃P.B promises, for a P below Q?
promises(some(P), P) :- implies(role(P), _).
promises(some(P, Narrower), P) :- implies(role(P), _), qualified(P, Narrower),
                                  not idle(some(P, Narrower)).
beyond(Some, some(-P)) :- promises(Some, P).
beyond(some(P, Narrower), concept(Narrower)) :- promises(some(P, Narrower), P).
beyond(Some, Sup) :- beyond(Some, Sub), step(Sub, Sup).
beyond(Some, Both) :- conjunction(Both, One, Other), beyond(Some, One), beyond(Some, Other).

% P ⊑ Q,  ∃P⁻ ⊓ B ⊑ A  ⟹  ∃P.B ⊑ ∃Q.A
step(Some, some(Q, Filler)) :- sought(some(Q, Filler)), implies(role(P), role(Q)),
                               promises(Some, P), beyond(Some, concept(Filler)).

% reflexive Q  ⟹  A ⊑ ∃Q.A
step(concept(Filler), some(Q, Filler)) :- sought(some(Q, Filler)), implies(role(0), role(Q)).
