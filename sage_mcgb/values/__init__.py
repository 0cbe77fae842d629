"""Values by cases, and one class for each kind of value."""
