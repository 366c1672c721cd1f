"""Things that a person should know about a corpus, with a module of codes for each area."""
