"""The analyst's pages. They show what jobs have stored, and run no test themselves."""
