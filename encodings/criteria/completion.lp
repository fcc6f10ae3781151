% Completion: BoldEvol gives it in some order that extends the priority.
% An item is due after all that are over it. To be dropped, it must be blocked by what came before.
due(Item) :- choice(Item), done(Other) : over(Other, Item).
taken_in(Item) :- due(Item), keep(Item).

% An item is done once it is taken in, or is blocked by what was. All items have to be done.
done(Item) :- taken_in(Item).
done(Item) :- due(Item), rival(Item, Other), taken_in(Other).
done(Item) :- due(Item), in_conflict(Number, Item),
              taken_in(Other) : in_conflict(Number, Other), Other != Item.
:- choice(Item), not done(Item).
