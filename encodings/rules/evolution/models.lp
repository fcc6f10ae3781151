% Proposes results of model-based evolution: a model J of N, with the model I of K it comes from.
% closer.lp answers a wrong proposal with a rival. Each rival joins this program, where it rules
% out all proposals that it beats.

% Only a J that tells something new is of interest: one in which two claims fail together for the
% first time. They may be the same.
1 { pick(Claim) : asserts(claims, Claim), fails(new, Claim) } 2.

#heuristic changed(new, Unit) : unit(Unit, _, _). [-1, sign]
#heuristic fails(new, Claim) : asserts(claims, Claim). [1, sign]
#show fails(Claim) : fails(new, Claim), asserts(claims, Claim).
#show holds(World, Name, Of) : holds(World, Name, Of), atom(Name, Of), World = (old; new).
#show.

#program rival(w).
#defined changed/2.
:- closer(w), not fails(w, Assertion) : asserts(new, Assertion).

#program result(n).
#defined failed/2.  % failed(N, Claim): in the Nth result
:- not pick(Claim) : asserts(claims, Claim), not failed(n, Claim).

#program base.
