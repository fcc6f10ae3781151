% What the kinds of preferred outcomes share (Staworko, Chomicki, Marcinkowski 2012; Bienvenu,
% Bourgaux 2020). All minimal conflicts are listed, and the sets are maximal. Part of compatible.lp.
#defined over/2.  % over(Item, Other):  they share a conflict, and Item has priority. It has no cycle.

rival(One, Other; Other, One) :- conflict(One, Other).

{% include "repairs/criteria/" ~ preferred ~ ".lp" %}
