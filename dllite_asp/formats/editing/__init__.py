"""Writes a change into the user's own RDF/XML or Turtle, and touches as little as it can."""
