"""Hakka has no tagged corpus, so it borrows the Mandarin models."""
