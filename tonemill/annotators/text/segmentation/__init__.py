"""Where words begin and end."""
