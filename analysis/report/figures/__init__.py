"""Each figure is laid out once, as a `Drawing`. `svg` and `pdf` only write its shapes out."""
