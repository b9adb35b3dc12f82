"""Real servers, processes and a browser for tests and benchmarks. Nothing here needs pytest."""
