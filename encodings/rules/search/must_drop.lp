% An item that must go has to be blocked: merely leaving it out would give sets that are not
% maximal. What is blocked stays blocked as a set grows, so each such set grows into an outcome.
probed(Item) :- must_drop(Item).
:- must_drop(Item), not blocked(Item).
