"""The largest plan and run that the solver accepts."""

MAX_ORDERS = 1_000_000  # with the routines expanded
MAX_TEAMS = 10_000
MAX_HOURS = 500_000  # the horizon: about 57 years
MAX_SHIFTS = 5_000_000  # over the horizon, in all calendars and all teams with absences of their own
MAX_COST = 1e9
MAX_TIME_LIMIT = 86_400
MAX_THREADS = 64
MAX_FAULTS = 100  # listed in one answer
MAX_MILP_CONSTRAINTS = 300_000
