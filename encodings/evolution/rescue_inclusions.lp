% Rescue, first step: inclusions.
{% include "evolution/rescue.lp" %}
{% from "reasoning/inference.lp" import up, down %}

% A node is at risk if a removed inclusion led to it, from where nothing does any more.
stays(Sub, Sup) :- inclusion(Sub, Sup, Axiom), applies(Axiom).
cut(Sub) :- inclusion(Sub, _, removed).
led(Node, Node) :- cut(Node).
{{ up("led(Start, Node)", "was(Sub, Sup)") }}
leads(Node, Node) :- cut(Node).
{{ up("leads(Start, Node)", "stays(Sub, Sup)") }}
at_risk(Node) :- led(Start, Node), not leads(Start, Node), not foreign(Node).

% What lay below each of these, and what still does?
before(Top, Top) :- at_risk(Top).
{{ down("before(Node, Top)", "was(Sub, Sup)") }}
still(Top, Top) :- at_risk(Top).
{{ down("still(Node, Top)", "stays(Sub, Sup)") }}
missing(Sub, Sup) :- before(Sub, Sup), not still(Sub, Sup), not foreign(Sub).

% The difference is lost, unless the outcome drops it.
left(concept(A)) :- missing(concept(A), _).
left(some(Q)) :- missing(some(Q), _).
left(role(Q)) :- missing(role(Q), _), Q > 0.
lost(includes(Sub, Sup)) :- missing(Sub, Sup), left(Sub), not dropped(includes(Sub, Sup)).
sought(some(Q, Filler)) :- lost(includes(_, some(Q, Filler))).

% A rescued inclusion works like any other.
step(Sub, Sup) :- rescue(includes(Sub, Sup)).
step(some(Q), some(R)) :- rescue(includes(role(Q), role(R))).
step(role(-Q), role(-R)) :- rescue(includes(role(Q), role(R))).
step(some(-Q), some(-R)) :- rescue(includes(role(Q), role(R))).

% What follows once they are back?
after(Node, Node) :- lost(includes(Node, _)).
{{ up("after(Start, Node)", "step(Sub, Sup)") }}
follows(includes(Sub, Sup)) :- lost(includes(Sub, Sup)), after(Sub, Sup).

% Where there is a choice, rescue what speaks of named concepts.
#heuristic rescue(includes(some(Q), Sup)) : lost(includes(some(Q), Sup)). [2@1, false]
#heuristic rescue(includes(Sub, some(Q))) : lost(includes(Sub, some(Q))). [2@1, false]
