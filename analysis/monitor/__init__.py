"""Watching a study as it runs. See docs/monitor.md."""
