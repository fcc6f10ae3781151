% The compatible sets of a subproblem: choose what to keep, so that no conflict is left.
% Every search starts from this file. A conflict is listed here, or lies in the paths of paths.lp.
#defined choice/1.        % choice(Item)
#defined must_keep/1.     % must_keep(Item)
#defined must_drop/1.     % must_drop(Item)
#defined conflict/2.      % conflict(Item, Rival):  a listed conflict of two items
#defined conflict/1.      % conflict(Number):       a listed conflict of any other size
#defined in_conflict/2.   % in_conflict(Number, Item)
#defined follows_suit/1.  % follows_suit(Item):     shortcuts.lp decides it by the other items

% Each item is kept or dropped.
{ keep(Item) } :- choice(Item), not follows_suit(Item).

drop(Item) :- choice(Item), not keep(Item).
:- must_keep(Item), not keep(Item).

% No listed conflict is kept whole.
:- conflict(Item, Rival), keep(Item), keep(Rival).
:- conflict(Number), keep(Item) : in_conflict(Number, Item).
