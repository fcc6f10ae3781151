% The kept items must be coherent along the paths of the graph.
holds(Item) :- keep(Item).
:- incoherent.
