% The nodes that each profile had before a change, and those that it still has.

% The status of a seed is `kept`, `removed` or `added`; or it is `dropped`, and may not come back.
% `denying` seeds are not part of the result, but nothing may contradict them.
% The caller may have worked out what is `lost`, and then gives that in place of what is removed.
#defined seed/3.      % seed(Context, Node, Status)
#defined unwanted/1.  % unwanted(Node):  no rescued fact may say it
qualified(Q, Filler) :- seed(_, some(Q, Filler), _).
loop(Pair) :- seed(Pair, _, loop).

% What did each context have?
before(Context, Node) :- seed(Context, Node, Status), old(Status).
before(Context, Sup) :- before(Context, Sub), was(Sub, Sup).
before(Context, Both) :- conjunction(Both, One, Other), before(Context, One),
                         before(Context, Other).

% What does it still have, along the inclusions that stay?
still(Context, Node) :- seed(Context, Node, Status), applies(Status).
still(Context, some(0)) :- before(Context, some(0)).
still(Context, Sup) :- still(Context, Sub), stays(Sub, Sup).
