"""Syllable measurements, tone checks and prosodic breaks."""
