"""Scaling experiments: sweeps over ranks and threads, their tables and their plots."""
