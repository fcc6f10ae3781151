"""Tests an operator against the postulates of belief change, on small seeded cases."""
