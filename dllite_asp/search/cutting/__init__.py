"""The optimum by cutting planes, with a proof of its lower bound in whole numbers."""
