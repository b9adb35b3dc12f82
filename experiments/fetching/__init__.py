"""Building a corpus of saved pages from the web. Only the command line does this."""
