"""The catalogue as the checker searches it: relations between roles, and their expressions."""
