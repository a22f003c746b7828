"""`python -m tests.benchmarks [AREA]...` measures speed and memory as ratios in one run. No test is timed."""
