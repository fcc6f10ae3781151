% Where atoms are counted, a rival may change some that J has left alone.
{ forced(rival, Name, Of, (true; false)) } 1 :- unit(Unit, Name, Of), not back(rival, Unit).

% One move stands for all sets of pairs that it could take, each of which would need a rival.
{ moved(rival, Move) : shifts(Move, _, _) } 1.
#minimize { 1@0, Move : moved(rival, Move) }.
#show moved(Move) : moved(rival, Move).
