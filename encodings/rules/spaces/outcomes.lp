% All best outcomes, each once. Run with --project, since a user's rules may have choices of their own.
{% include "repairs/best.lp" %}

#defined watched/1.  % watched(Item):  outcomes that differ only in other items count as one
#project keep(Item) : watched(Item).

% To keep all that it can is the solver's quickest way to an outcome.
#heuristic keep(Item) : choice(Item). [1, true]

#show drop/1.
{% if probing and not priced %}
#defined left_out/2.  % left_out(Item, Number):  an axiom of another subproblem that does not hold
probed(Item) :- left_out(Item, _).
#show blocks(Number) : left_out(Item, Number), blocked(Item).
{% endif %}
