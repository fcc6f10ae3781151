% The frame of both tests of redundancy. Extras are assertions, labelled with their turn.
% In its turn, an extra goes if it follows from what is `written` and from the extras still there.
%
% A turn depends only on earlier ones, so there is one answer set, and no search.
#defined extra/2.  % extra(Turn, Assertion)

% Each test says which labels a turn `meets`, so that not all pairs are grounded.
usable(Turn, (written; logic)) :- extra(Turn, _).
usable(Turn, Later) :- meets(Turn, Later), extra(Later, _), Later > Turn.
usable(Turn, Earlier) :- meets(Turn, Earlier), extra(Earlier, _), Earlier < Turn,
                         not redundant(Earlier).

#show redundant/1.
