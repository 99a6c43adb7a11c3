"""The job store and queue, and the process that runs jobs."""
