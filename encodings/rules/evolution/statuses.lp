% The graph before a change and after it.
% The label of an axiom tells its status: it is `kept` from K, `removed` from K, or `added`.
old(logic; kept; removed).
applies(logic; kept; added).
was(Sub, Sup) :- inclusion(Sub, Sup, Axiom), old(Axiom).
stays(Sub, Sup) :- inclusion(Sub, Sup, Axiom), applies(Axiom).
