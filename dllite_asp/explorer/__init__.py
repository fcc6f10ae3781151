"""The live page of `dllite explore`: a dialogue, its view, and the server between."""
