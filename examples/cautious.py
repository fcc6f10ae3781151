"""An operator of one's own: give up each written assertion that is in a conflict, and no other.

dllite postulates --operator examples.cautious:revise
"""

import dllite_asp as dl


def revise(kb, new):
    """Unlike WIDTIO on the closure, this rescues no consequence of what goes."""
    conflicts = dl.conflicts(kb, new, basis="asserted")
    doubtful = [assertion for conflict in conflicts for assertion in conflict]
    return (kb - dl.KnowledgeBase.of(doubtful)) | new
