"""Conflicts beyond DL-Lite, as an OWL 2 DL reasoner finds them."""
