% One cheapest outcome. With --heuristic=Domain, every model on the way is an outcome too: the
% solver keeps what it can, first of all what the caller has `favoured`.
{% include "repairs/compatible.lp" %}
{% include "repairs/criteria/cheapest.lp" %}

#external favoured(Item) : choice(Item).
#heuristic keep(Item) : choice(Item). [1, true]
#heuristic keep(Item) : favoured(Item). [2@1, true]

% The very first model is the default outcome, as far as costs and numbers tell the items' turns.
#defined rank/2.  % rank(Item, Rank)
#external starting.
#heuristic keep(Item) : rank(Item, Rank), starting. [Rank@2, true]

% Of equally cheap outcomes, rather take one that removes less of what was written.
#defined tie_break/2.  % tie_break(Item, Level):  the level lies below those of all costs
#minimize { 1@Level, written(Item) : drop(Item), tie_break(Item, Level) }.

#show drop/1.
