"""Rebuilds the shipped text models. `docs/models.md` describes them and their sources."""
