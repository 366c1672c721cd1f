"""Running a stage's tasks on one process or many."""
