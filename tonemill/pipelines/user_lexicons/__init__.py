"""The user's own lexicon sheets, and the lexicon that they make with the built-in one."""
