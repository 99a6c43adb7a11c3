"""The `wrenchtime` command."""
