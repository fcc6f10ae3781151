"""Counts and draws the answer sets of a ground program without listing them."""
