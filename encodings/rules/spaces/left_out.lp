% Which of the axioms that a case leaves out do the facts of this component block?
#defined left_out/2.  % left_out(Item, Number):  an axiom of another subproblem that does not hold
probed(Item) :- left_out(Item, _).
#show blocks(Number) : left_out(Item, Number), blocked(Item).
