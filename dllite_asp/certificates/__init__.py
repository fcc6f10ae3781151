"""The checker of certificates. It uses whole numbers, and none of the product's reasoning."""
