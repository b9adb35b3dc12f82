"""A study's own pages and videos: pinned with a version, and served so that they do no harm."""
