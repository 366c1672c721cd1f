"""What the data is: records, Arrow schemas, settings, finding codes and errors."""
