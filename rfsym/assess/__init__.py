"""Device in, Assessment out: one procedure for each rule set."""
