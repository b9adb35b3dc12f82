"""Deleting a study for good. See docs/privacy.md."""
