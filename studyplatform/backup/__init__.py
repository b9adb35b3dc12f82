"""One file that holds a whole site, and opens on either database and in any later release."""
