"""A researcher's own web pages: pinned with a version, and served so that they can do no harm."""
