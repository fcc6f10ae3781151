% For greedy.lp, the items of a sweep are numbered in the order of their turns.
#defined turns/1.  % turns(Number):  there are so many items
choice(0..Number - 1) :- turns(Number).
precedence(Item, Number - Item) :- choice(Item), turns(Number).
