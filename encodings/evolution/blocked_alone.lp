% Which proposed axioms leave a name empty, each by itself together with the `settled` ones?
% A proposed axiom is labelled with a number. The grounder works this out without a search.
%
% It finds the conflicts made of two paths and a disjointness, and leaves the others to greedy.lp.
{% set follow_roles, coherence = false, true %}
{% include "reasoning/contexts.lp" %}
{% include "pinpointing/required.lp" %}

step(Sub, Sup) :- inclusion(Sub, Sup, (logic; settled)).
apart(One, Other) :- disjoint(One, Other, (logic; settled)).
proposed(Sub, Sup, Axiom) :- inclusion(Sub, Sup, Axiom), Axiom != logic, Axiom != settled.
proposed_apart(One, Other, Axiom) :- excludes(One, Other, Axiom), Axiom != logic, Axiom != settled.

% Paths are followed down from the ends of disjointness axioms.
leads(End, End) :- apart(End, _).
leads(One, One; Other, Other) :- proposed_apart(One, Other, _).
leads(Sub, End) :- step(Sub, Sup), leads(Sup, End).

% What has an instance under the settled axioms.
exists(X) :- required(X).
exists(Sup) :- exists(Sub), step(Sub, Sup).
exists(Demanded) :- exists(X), demands(X, Demanded).

% B ⊑ ¬C is blocked if something is both.
blocked(Axiom) :- proposed_apart(One, Other, Axiom), leads(X, One), not not leads(X, Other),
                  not not exists(X).

% B ⊑ C is blocked if some B is barred from where C leads.
wanted(End) :- proposed(_, Sup, _), leads(Sup, End).
barred(X, Other) :- leads(X, One), apart(One, Other), not not wanted(Other), not not exists(X).
barred(Sup, End) :- barred(Sub, End), step(Sub, Sup).
blocked(Axiom) :- proposed(Sub, Sup, Axiom), leads(Sup, End), not not barred(Sub, End).

#show blocked/1.
