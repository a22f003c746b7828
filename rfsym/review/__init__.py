"""The checker of lab reports: a Report in, a Review out."""
