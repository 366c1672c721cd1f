"""The HTML report, which opens from a file and needs no network."""
