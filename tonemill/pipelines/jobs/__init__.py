"""What the commands other than `build`, `export` and `baseline` do."""
