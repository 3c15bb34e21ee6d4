"""Parameter estimation: residual blocks, and the search that minimises them."""
