"""Turn published dictionaries and plain word lists into one sheet for `--lexicon`."""
