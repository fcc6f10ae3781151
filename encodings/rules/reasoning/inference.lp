% Inference along the inclusions of graph.lp, stated once for all encodings.
%
% Each rule takes an atom in which `Node` marks the node, and closes its predicate. For example,
%   up("has(Context, Node)")
% is the rule
%   has(Context, Sup) :- has(Context, Sub), inclusion(Sub, Sup, _).
% A second argument says which steps count: any body that relates `Sub` to `Sup`.
%
% They are macros so that each use has a predicate of its own. One predicate for all would make
% a program cyclic through `not`, and leave to the solver what the grounder now settles.

% B(x),  B ⊑ C  ⟹  C(x)
{% macro up(atom, along="inclusion(Sub, Sup, _)") %}
{{ at(atom, "Sup") }} :- {{ at(atom, "Sub") }}, {{ along }}.
{%- endmacro %}

% B ⊑ C,  C ⊑ X  ⟹  B ⊑ X
{% macro down(atom, along="inclusion(Sub, Sup, _)") %}
{{ at(atom, "Sub") }} :- {{ along }}, {{ at(atom, "Sup") }}.
{%- endmacro %}

% B(x),  C(x)  ⟹  (B ⊓ C)(x)
{% macro conjoin(atom, among="conjunction(Both, One, Other)") %}
{{ at(atom, "Both") }} :- {{ among }}, {{ at(atom, "One") }}, {{ at(atom, "Other") }}.
{%- endmacro %}

{% macro at(atom, variable) %}{{ atom | replace("Node", variable) }}{% endmacro %}
