"""Decides what a knowledge base entails, and whether it is consistent and coherent."""
