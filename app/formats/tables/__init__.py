"""Reads a plan from workbooks and CSV files: file → `Sheet` of cells → recognised `Table` → values → `Plan`."""
