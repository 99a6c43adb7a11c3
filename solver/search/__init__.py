"""The algorithms, each a function of a problem and a run."""
