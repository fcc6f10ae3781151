% A conflict in the facts leaves no name empty.
:- left_empty(_).
