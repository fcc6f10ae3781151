% BoldEvol as an optimum, for a solver that is run without options: to keep an item is worth more
% than to keep all items whose turns come later.
#minimize { 1@Number, item(Item) : drop(Item), precedence(Item, Number) }.
