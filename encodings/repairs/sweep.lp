% BoldEvol, as in greedy.lp, on items that are numbered in the order of their turns.
%
% merging:  soft constants may become one with other terms.
{% set paths, probing, maximal = true, false, false %}
{% include "repairs/greedy.lp" %}
{% if merging %}
{% include "pinpointing/equality.lp" %}
{% endif %}

#defined turns/1.  % turns(Number):  there are so many items
choice(0..Number - 1) :- turns(Number).
rank(Item, Number - Item) :- choice(Item), turns(Number).
