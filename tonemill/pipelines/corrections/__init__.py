"""The edits that a person keeps in `corrections/`, which outrank the models."""
