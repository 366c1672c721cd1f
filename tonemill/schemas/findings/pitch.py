"""Findings about pitch tracks."""
