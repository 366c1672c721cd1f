"""From citation tones to the tones as spoken."""
