% Triggered roles (Qi et al. 2015, Theorem 3). A lost edge is a dropped Q(c, d) with funct Q.
% It comes with three contexts: c in K without that fact; c in N, with ∃Q; d in N, with ∃Q⁻.
#defined lost_edge/2.     % lost_edge(Fact, role(Q))
#defined other/2.         % other(Fact, Node):         another fact of K gives Node to c
#defined new_at_start/2.  % new_at_start(Fact, Node):  N gives Node to c
#defined new_at_end/2.    % new_at_end(Fact, Node):    N gives Node to d

% What does c have without the fact?
otherwise(Fact, Node) :- other(Fact, Node).
otherwise(Fact, Sup) :- otherwise(Fact, Sub), inclusion(Sub, Sup, _).

% Suppose that c has a Q-successor, and that d is one.
seed(start(Fact), Node) :- new_at_start(Fact, Node).
seed(end(Fact), Node) :- new_at_end(Fact, Node).
seed(start(Fact), some(Q); end(Fact), some(-Q)) :- lost_edge(Fact, role(Q)).

% c still needs a Q-successor, and may have one, but d cannot be it.
triggers(Fact) :- lost_edge(Fact, role(Q)), otherwise(Fact, some(Q)),
                  not broken(start(Fact)), broken(end(Fact)).

#show triggers/1.
