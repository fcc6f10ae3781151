% The compatible sets of a subproblem: choose what to keep, so that no conflict is left.
% Every search for outcomes includes this file, and adds what "best" means to it.
%
% A conflict is either listed, or it lies in the paths of the graph.
%
% paths:    there are axioms and elements, and not just listed conflicts.
% probing:  we want to know of some items whether they could be added.
% maximal:  none that is dropped could. The answer sets are then exactly the outcomes.
% closed:   only the sets that keep what follows from them, as all outcomes do. It needs probing.
% preferred:  only the outcomes that respect a priority in this way. It needs maximal.
#defined choice/1.       % choice(Item)
#defined must_keep/1.    % must_keep(Item)
#defined must_drop/1.    % must_drop(Item)
#defined conflict/2.     % conflict(Item, Rival):    a listed conflict of two items
#defined conflict/1.     % conflict(Number):         one of any other size
#defined in_conflict/2.  % in_conflict(Number, Item)

{ keep(Item) } :- choice(Item){{ ", not follows_suit(Item)" if paths and closed is defined }}.

drop(Item) :- choice(Item), not keep(Item).
:- must_keep(Item), not keep(Item).

:- conflict(Item, Rival), keep(Item), keep(Rival).
:- conflict(Number), keep(Item) : in_conflict(Number, Item).

{% if paths %}
{% include "pinpointing/coherence.lp" %}
holds(Item) :- keep(Item).
:- incoherent.
{% endif %}

{% if probing or maximal %}
% A probed item is blocked if adding it would complete a conflict.
blocked(Item) :- conflict(Item, Rival), keep(Rival), probed(Item).
blocked(Item) :- conflict(Rival, Item), keep(Rival), probed(Item).
blocked(Item) :- in_conflict(Number, Item), probed(Item),
                 keep(Other) : in_conflict(Number, Other), Other != Item.
{% if paths %}
{% include "repairs/blocking.lp" %}
{% if closed is defined %}
{% include "repairs/shortcuts.lp" %}
{% endif %}
{% endif %}

% Merely leaving an item out would give sets that are not maximal. What is blocked stays
% blocked as a set grows, so the maximal sets that block it are outcomes of the whole problem.
probed(Item) :- must_drop(Item).
:- must_drop(Item), not blocked(Item).
{% endif %}

{% if maximal %}
probed(Item) :- choice(Item).
:- drop(Item), not blocked(Item).
{% endif %}

{% if preferred is defined %}
{% include "repairs/priority.lp" %}
{% endif %}
