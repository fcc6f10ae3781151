% The frame of the three rescue steps, which give back what an outcome keeps of cl(K) but the
% remaining assertions no longer entail. Run with --heuristic=Domain: the first model then
% rescues a subset-minimal set, in which nothing follows from the rest.
#defined dropped/1.  % dropped(Assertion):  the outcome leaves it out

% Rescue enough for all that is lost to follow again, and rather less than more.
{ rescue(Assertion) } :- lost(Assertion).
:- lost(Assertion), not follows(Assertion).
#heuristic rescue(Assertion) : lost(Assertion). [1, false]

#show includes(Sub, Sup) : rescue(includes(Sub, Sup)).
#show excludes(One, Other) : rescue(excludes(One, Other)).
#show functional(Role) : rescue(functional(Role)).
#show has(Context, Node) : rescue(has(Context, Node)).
#show.
