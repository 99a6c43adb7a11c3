"""The lower bound: the optimum of a relaxation that only asks whether the work fits into each interval of time."""
