"""Plans that can be changed and changed back."""
