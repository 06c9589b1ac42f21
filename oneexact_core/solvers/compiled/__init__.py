"""Kernels: inner loops that run compiled, or as plain Python. `language.py` says what they may do."""
