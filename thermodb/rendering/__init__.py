"""From rows to figures, HTML and PDF. Nothing here knows the database or computes a result."""
