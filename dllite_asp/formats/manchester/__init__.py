"""Manchester syntax has one grammar and one printer, which serve files and single lines."""
