"""Which sets of candidates are compatible, and which of those are best."""
