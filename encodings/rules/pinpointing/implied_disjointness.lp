% The derived disjointness axioms can be millions, so this only says what they follow from.
% It extends derived_axioms.lp.
#show under/2.
#show old_clash/2.
