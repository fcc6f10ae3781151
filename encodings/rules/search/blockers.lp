% Why an item has to go: a compatible set that blocks the item given as must_drop.
{% include "repairs/compatible.lp" %}

#show keep/1.
