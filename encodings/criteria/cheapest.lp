% The outcomes of least cost (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Theorem 11).
% Weights are positive, so a cheapest compatible set is maximal.
#defined cost/3.  % cost(Item, Weight, Level):  an item may stand for many like individuals

% The tuple has a name, so that it cannot be one with a tuple in a user's rules.
#minimize { Weight@Level, item(Item) : drop(Item), cost(Item, Weight, Level) }.
