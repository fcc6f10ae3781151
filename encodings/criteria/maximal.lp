% The outcomes: no dropped item could be added. What one drops is a minimal correction set (MCS).
probed(Item) :- choice(Item).
:- drop(Item), not blocked(Item).
