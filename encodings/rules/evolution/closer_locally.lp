% The rival is closer to the same I. It is told so that it beats many other proposals too.
{ back(rival, Unit) } :- unit(Unit, _, _).

#show back(Unit) : back(rival, Unit).
#show forced(Name, Of, Value) : forced(rival, Name, Of, Value).
