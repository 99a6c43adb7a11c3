"""The largest plan and run that the solver accepts."""

MAX_ORDERS = 1_000_000
MAX_TEAMS = 10_000
MAX_HOURS = 500_000  # the horizon: about 57 years
MAX_COST = 1e9
MAX_TIME_LIMIT = 86_400
MAX_THREADS = 64
MAX_FAULTS = 100  # listed in one answer
MAX_MILP_CONSTRAINTS = 300_000
