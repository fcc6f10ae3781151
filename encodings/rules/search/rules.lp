% A user's own rules, over the items of compatible.lp. All their predicates begin with `user_`.
%
% A constraint alone would let the solver leave out more than it must. So these always come with
% criteria/maximal.lp: the rules choose among the outcomes, and never make new ones.
#defined stands_for/2.  % stands_for(Item, Candidate)
#defined user_candidate/1. #defined user_asserted/1. #defined user_mentions/2.
#defined user_axiom/1. #defined user_fact/1.

user_dropped(Candidate) :- drop(Item), stands_for(Item, Candidate).
user_kept(Candidate) :- user_candidate(Candidate), not user_dropped(Candidate).
