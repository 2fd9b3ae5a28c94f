"""Stage 3: what each column and row is, decided from the evidence and the flags."""
