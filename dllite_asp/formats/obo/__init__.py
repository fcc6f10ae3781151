"""OBO files, by the mapping to OWL in "OBO Flat File Format 1.4 Syntax and Semantics"."""
