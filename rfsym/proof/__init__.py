"""Proves what the declarations claim, and makes the property tests. Nothing is proved at import."""
