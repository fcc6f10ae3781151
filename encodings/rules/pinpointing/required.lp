% The contexts that must exist for a knowledge base to be consistent.
required(Element) :- element(Element).

% Something exists, and is itself.
required(some(0); role(0)).
