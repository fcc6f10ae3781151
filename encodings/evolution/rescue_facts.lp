% Rescue, last step: facts, once for each profile of pairs and then of individuals.
%
% negative:  what follows includes negative facts, as in an update.
{% include "evolution/rescue.lp" %}
{% from "reasoning/inference.lp" import up, conjoin %}

% The status of a seed is `kept`, `removed` or `added`; or it is `dropped`, and may not come back.
% `denying` seeds are not part of the result, but nothing may contradict them.
% The caller may have worked out what is `lost`, and then gives that in place of what is removed.
#defined seed/3.      % seed(Context, Node, Status)
#defined unwanted/1.  % unwanted(Node):  no rescued fact may say it
qualified(Q, Filler) :- seed(_, some(Q, Filler), _).
loop(Pair) :- seed(Pair, _, loop).

% What did each context have?
before(Context, Node) :- seed(Context, Node, Status), old(Status).
{{ up("before(Context, Node)", "was(Sub, Sup)") }}
{{ conjoin("before(Context, Node)") }}

% What does it still have, along the inclusions that stay?
still(Context, Node) :- seed(Context, Node, Status), applies(Status).
{{ up("still(Context, Node)", "stays(Sub, Sup)") }}

{% if negative %}
% B ⊑ ¬C,  B(x)  ⟹  ¬C(x);   B ⊑ C,  ¬C(x)  ⟹  ¬B(x)
denies(One, neg(Other)) :- disjoint(One, Other, kept).
denies(neg(Sup), neg(Sub)) :- inclusion(Sub, Sup, (kept; logic)).
was(Node, Denial) :- denies(Node, Denial).
stays(Node, Denial) :- denies(Node, Denial).
step(Node, Denial) :- denies(Node, Denial).
unwanted(neg(Node)) :- denies(_, neg(Node)), unwanted(Node).
unwanted(neg(some(Q, Filler))) :- qualified(Q, Filler).

% Nothing comes back that denies what the new facts claim.
claimed(Context, Node) :- seed(Context, Node, (added; denying)).
{{ up("claimed(Context, Node)", "stays(Sub, Sup)") }}
barred(Context, neg(Node)) :- claimed(Context, Node).
{% endif %}
barred(Context, Node) :- seed(Context, Node, dropped).

% The difference is lost, as far as it may come back.
lost(has(Context, Node)) :- before(Context, Node), not still(Context, Node),
                            not barred(Context, Node), not unwanted(Node).
lost(has(Context, Node)) :- seed(Context, Node, lost).
sought(some(Q, Filler)) :- lost(has(_, some(Q, Filler))).

% What follows once the rescued facts are back? A loop has its roles both ways.
bereft(Context) :- lost(has(Context, _)).
after(Context, Node) :- still(Context, Node), bereft(Context).
after(Context, role(0)) :- loop(Context), bereft(Context).
after(Context, Node) :- rescue(has(Context, Node)).
{{ up("after(Context, Node)", "step(Sub, Sup)") }}
{{ conjoin("after(Context, Node)") }}
after(Pair, role(-Q)) :- after(Pair, role(Q)), loop(Pair).
after(Pair, neg(role(-Q))) :- after(Pair, neg(role(Q))), loop(Pair).
follows(has(Context, Node)) :- lost(has(Context, Node)), after(Context, Node).

% Where there is a choice, rescue what speaks of named concepts.
#heuristic rescue(has(Context, some(Q))) : lost(has(Context, some(Q))). [2@1, false]
