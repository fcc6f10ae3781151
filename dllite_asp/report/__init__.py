"""Renders results as text, JSON and HTML, and does no reasoning of its own."""
