"""One module for each way of laying out a corpus. Each yields an `Entry` for every row."""
