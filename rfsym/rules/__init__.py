"""Declarations only: one module for each regulation or edition, and one for physics.

A number written here is exact: 0.0128 is 128/10000. A module's name is the first part of its formulas' ids.
"""
