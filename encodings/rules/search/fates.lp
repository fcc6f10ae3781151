% What some best outcome drops, or keeps. WIDTIO keeps all that none drops, and deciding that is
% coNP-complete (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Theorem 8).
% Run with --enum-mode=brave, which collects the answers without listing the outcomes.
%
% Every compatible set grows into an outcome that keeps what it keeps and drops what it blocks.
% Unless the criterion needs it, the sets therefore do not have to be maximal.
#defined asked/1.  % asked(Item)
#defined fate/1.   % fate(kept), fate(blocked) or fate(dropped):  what is to be found of them

found(Item) :- asked(Item), keep(Item), fate(kept).
probed(Item) :- asked(Item), fate(blocked).
found(Item) :- asked(Item), blocked(Item), fate(blocked).
found(Item) :- asked(Item), drop(Item), fate(dropped).

% The more that one answer set settles, the fewer it takes.
#heuristic keep(Item) : choice(Item), fate(kept). [1, true]
#heuristic found(Item) : asked(Item), fate(blocked). [1, sign]

#show found/1.
