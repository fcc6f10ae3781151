% What some best outcome drops, or keeps. WIDTIO keeps all that none drops, and deciding that is
% coNP-complete (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Theorem 8).
% Run with --enum-mode=brave, which collects the answers without listing the outcomes.
%
% Every compatible set grows into an outcome that keeps what it keeps and drops what it blocks.
% Unless the criterion needs it, the sets therefore do not have to be maximal.
#defined asked/1.  % asked(Item)
#show found/1.
