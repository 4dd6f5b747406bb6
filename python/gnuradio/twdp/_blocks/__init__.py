"""The three blocks in Python: their signatures and docstrings, on top of the extension."""
