"""One module for each verb: select, compute, store."""
