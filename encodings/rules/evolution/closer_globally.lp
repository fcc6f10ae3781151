% The rival is closer to any model of K, its origin. Only the distance counts, so take a least one.
{ holds(origin, Name, Of); holds(rival, Name, Of) } :- atom(Name, Of).
#minimize { 1, Unit : changed(rival, Unit) }.
#show changed(Unit) : changed(rival, Unit).
