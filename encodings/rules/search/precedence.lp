% The order in which BoldEvol takes the items.
#defined precedence/2.  % precedence(Item, Number):  the highest number has the first turn
