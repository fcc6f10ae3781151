% A cheapest set of items that has one from each listed conflict.
{% set paths, probing, maximal = false, false, false %}
{% include "repairs/compatible.lp" %}
{% include "repairs/criteria/cheapest.lp" %}

#show drop/1.
