"""How syllables are written: schemes, and reading them out of running text."""
