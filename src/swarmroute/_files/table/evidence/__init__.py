"""Stage 2: what the header and the values of each column say, whatever the others say."""
