"""Plans in and schedules out, in every format that users have."""
