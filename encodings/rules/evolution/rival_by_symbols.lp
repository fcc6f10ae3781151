% A name that changes at all may mean anything: take as few as can be, and keep them small.
{ forced(rival, Name, Of, (true; false)) } = 1 :- atom(Name, Of), not back(rival, Name).
#minimize { 1@1, Name : forced(rival, Name, _, _); 1@0, Name, Of : forced(rival, Name, Of, true) }.
