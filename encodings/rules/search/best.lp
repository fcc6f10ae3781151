% The compatible sets that are best by one criterion. Each criterion is a file in criteria/.
{% include "repairs/compatible.lp" %}
{% include "repairs/criteria/" ~ criterion ~ ".lp" %}
