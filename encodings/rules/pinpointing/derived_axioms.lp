% The axioms of cl(K) that are in dispute, each with a node that it bears on. It extends dispute.lp.

% Only a basic concept or a role that is involved in a clash can start a disputed inclusion.
involved(Node) :- target(Node, _).
involved(Node) :- disputed(Node).
left(concept(A)) :- involved(concept(A)).
left(some(Q); role(Q)) :- involved(some(Q)).
left(role(Q)) :- involved(role(Q)).

% What lies above each of them by the old axioms, and what by the fixed ones?
layer(old, Axiom) :- old(Axiom).
layer(fixed, Axiom) :- fixed(Axiom).
above((old; fixed), Node, Node) :- left(Node), not foreign(Node).
above(Layer, Start, Sup) :- above(Layer, Start, Sub), inclusion(Sub, Sup, Axiom),
                            not not layer(Layer, Axiom).

% B ⊑ … ⊑ C  ⟹  B ⊑ C.  What the fixed axioms entail is never dropped.
entailed(Sub, Sup) :- above(old, Sub, Sup), not above(fixed, Sub, Sup), not foreign(Sup).

% An entailed inclusion is in dispute if it helps a node towards its target, or to be empty.
wanted(Sub, Sup) :- entailed(Sub, Sup).
wanted(some(Q), some(R)) :- entailed(role(Q), role(R)).
helps(Sub, Sup) :- target(Sub, Pivot), wanted(Sub, Sup), not not leads(all, Sup, Pivot).
helps(Sub, Sup) :- disputed(Sub), wanted(Sub, Sup), not not empty(all, Sup).
derives(Sub, includes(Sub, Sup)) :- helps(Sub, Sup), entailed(Sub, Sup).
derives(some(Q), includes(role(Q), role(R))) :- helps(some(Q), some(R)), entailed(role(Q), role(R)).

% B ⊑ … ⊑ C,  B' ⊑ … ⊑ C',  C ⊑ ¬C'  ⟹  B ⊑ ¬B'.  Another file lists these, or describes them.
#defined coherent_tbox/0.  % coherent_tbox:  without it, no disjointness is derived
old_clash(Left, Right) :- opposed(Left, Right), disjoint(Left, Right, Axiom), not not old(Axiom),
                          coherent_tbox.
under(Node, End) :- above(old, Node, End), not not old_clash(End, _).

contingent(Node) :- derives(Node, _).
#show derives/2.
