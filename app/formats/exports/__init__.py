"""Writes schedules and plans for spreadsheets and calendars."""
