% What some best outcome drops, or keeps. WIDTIO keeps all that none drops, and deciding that is
% coNP-complete (Calvanese, Kharlamov, Nutt, Zheleznyakov 2010, Theorem 8).
% Run with --enum-mode=brave, which collects the answers without listing the outcomes.
%
% Every compatible set grows into an outcome that keeps what it keeps and drops what it blocks.
% Unless the criterion needs it, the sets therefore do not have to be maximal.
{% if dropping and not priced %}
{% set closed = true %}
{% endif %}
{% include "repairs/best.lp" %}

#defined asked/1.  % asked(Item)

% The more that one answer set settles, the fewer it takes.
{% if not dropping %}
found(Item) :- asked(Item), keep(Item).
#heuristic keep(Item) : choice(Item). [1, true]
{% elif not priced %}
probed(Item) :- asked(Item).
found(Item) :- asked(Item), blocked(Item).
#heuristic found(Item) : asked(Item). [1, sign]
{% else %}
found(Item) :- asked(Item), drop(Item).
{% endif %}

#show found/1.
