"""Findings as people read them: in a terminal and on the results page."""
