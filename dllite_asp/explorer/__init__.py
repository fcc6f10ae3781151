"""Serves the live page of `dllite explore`, on which a user decides conflict by conflict."""
