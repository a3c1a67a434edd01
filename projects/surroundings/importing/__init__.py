"""Importing population and shapes. Only `pages` knows of a request."""
