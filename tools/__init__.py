"""Scripts for working on tonemill itself."""
