% The priority between items, by which outcomes are preferred (Staworko, Chomicki, Marcinkowski
% 2012; Bienvenu, Bourgaux 2020). All minimal conflicts are listed, and the sets are maximal.
#defined over/2.  % over(Item, Other):  they share a conflict, and Item has priority. It has no cycle.
#defined part/2.  % part(Item, Part):   no conflict has items of two parts

rival(One, Other; Other, One) :- conflict(One, Other).
