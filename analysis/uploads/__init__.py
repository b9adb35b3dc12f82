"""Tables that researchers upload, to have the analysis of `stats` without a terminal."""
