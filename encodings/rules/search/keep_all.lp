% The solver keeps all that it can, so with --heuristic=Domain its first model is maximal.
#heuristic keep(Item) : choice(Item). [1, true]
