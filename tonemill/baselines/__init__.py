"""Small trainers that consume the tables."""
