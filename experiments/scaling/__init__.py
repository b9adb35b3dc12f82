"""Non-metric multidimensional scaling, after McQuaid et al. (1999), section 3.4."""
