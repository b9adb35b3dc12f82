"""The data as CSV tables, described by a Frictionless data package. See docs/export.md."""
