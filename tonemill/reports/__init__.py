"""Expectations, coverage, concordances and the HTML report."""
