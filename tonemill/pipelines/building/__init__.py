"""Running a build: the recipe, DVC, locks, and the processes between them."""
