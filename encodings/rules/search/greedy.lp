% BoldEvol (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Figure 1).
% The solver tries to keep each item in its turn, so its first model is the result.
#heuristic keep(Item) : precedence(Item, Number). [Number, true]
