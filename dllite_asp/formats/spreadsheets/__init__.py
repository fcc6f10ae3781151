"""Facts from CSV and TSV."""
