"""What a report prints: its figures, its expressions and its outline."""
