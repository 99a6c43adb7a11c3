"""Plans, options and schedules as plain data. They are the API's schema and the stored format."""
