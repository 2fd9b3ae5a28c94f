"""Replanning: what an older plan has fixed, and how the rest of the day joins it."""
