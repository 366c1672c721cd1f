"""Tables of tone changes. `annotators/text/sandhi` decides where they apply."""
