"""Stage 4: a `Problem` from a layout. Nothing is guessed, and a bad cell is named."""
