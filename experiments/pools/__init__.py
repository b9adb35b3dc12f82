"""Tasks that draw on the products of earlier tasks. See docs/pools.md."""
