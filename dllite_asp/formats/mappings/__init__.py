"""Mappings between ontologies: alignments in the OAEI format, and SSSOM tables."""
