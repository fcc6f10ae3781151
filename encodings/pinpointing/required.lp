% The contexts that must exist.
%
% coherence:  no name may be empty. The prototype of a role then stands in for all its unnamed
%             pairs, so the including file need not `follow_roles`.
required(Element) :- element(Element).

% Something exists, and is itself.
required(some(0); role(0)).

{% if coherence %}
% δ(U).A is no name, so it may be empty. Relative coherence excuses more.
excused(role(P); some(P; -P)) :- pairs(P, _, _).
required(Node) :- prototype(Node), not excused(Node).
{% endif %}
