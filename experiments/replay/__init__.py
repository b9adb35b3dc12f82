"""Playing a trial again from its log, or following it as it runs. See docs/replay.md."""
