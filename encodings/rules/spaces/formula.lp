% The outcomes, for a model counter: the same answer sets as in outcomes.lp, from fewer rules.
{% set closed, maximal = true, true %}
{% include "repairs/compatible.lp" %}

#show drop/1.
