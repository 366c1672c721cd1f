"""Writing the tables out in the formats of other tools."""
