"""Finding what does not belong in a table of measurements."""
