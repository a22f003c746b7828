"""The device that a report describes, and what rfsym makes of it."""
