"""The jitted code. Kernels see whole seconds and indices, and allocate nothing."""
