% One cheapest outcome. With --heuristic=Domain, every model on the way is an outcome too: the
% solver keeps what it can.
#heuristic keep(Item) : choice(Item). [1, true]

% The very first model is the default outcome, as far as costs and numbers tell the items' turns.
#external starting.
#heuristic keep(Item) : precedence(Item, Number), starting. [Number@2, true]

% Of equally cheap outcomes, rather take one that removes less of what was written.
#defined tie_break/2.  % tie_break(Item, Level):  the level lies below those of all costs
#minimize { 1@Level, written(Item) : drop(Item), tie_break(Item, Level) }.
