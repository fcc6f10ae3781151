% One cheapest outcome. With --heuristic=Domain, every model on the way is an outcome too: the
% solver keeps what it can.
#heuristic keep(Item) : choice(Item). [1, true]

% The very first model is the default outcome, as far as costs and numbers tell the items' turns.
#external starting.
#heuristic keep(Item) : precedence(Item, Number), starting. [Number@2, true]
