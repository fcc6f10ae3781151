% A rival to a proposal of models.lp, whose I and J are assumed: a model of N that is closer.
{% include "evolution/interpretations.lp" %}

:- not closer(rival).
#show.

{% if local %}
% It is closer to the same I. It is told so that it beats many other proposals too.
{ back(rival, Unit) } :- unit(Unit, _, _).
{% if symbols %}
% A name that changes at all may mean anything: take as few as can be, and keep them small.
{ forced(rival, Name, Of, (true; false)) } = 1 :- atom(Name, Of), not back(rival, Name).
#minimize { 1@1, Name : forced(rival, Name, _, _); 1@0, Name, Of : forced(rival, Name, Of, true) }.
{% else %}
% Atoms change one by one: stay near J.
{% if count %}
{ forced(rival, Name, Of, (true; false)) } 1 :- unit(Unit, Name, Of), not back(rival, Unit).

% One move stands for all sets of pairs that it could take, each of which would need a rival.
{ moved(rival, Move) : shifts(Move, _, _) } 1.
#minimize { 1@0, Move : moved(rival, Move) }.
#show moved(Move) : moved(rival, Move).
{% endif %}
#minimize { 1@1, Name, Of : forced(rival, Name, Of, _); 1@0, Unit : back(rival, Unit) }.
{% endif %}
#show back(Unit) : back(rival, Unit).
#show forced(Name, Of, Value) : forced(rival, Name, Of, Value).
{% else %}
% It is closer to any model of K, its origin. Only the distance counts, so take a least one.
{ holds(origin, Name, Of); holds(rival, Name, Of) } :- atom(Name, Of).
#minimize { 1, Unit : changed(rival, Unit) }.
#show changed(Unit) : changed(rival, Unit).
{% endif %}
