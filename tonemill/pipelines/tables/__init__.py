"""The six tables: making their rows, and reading them back."""
