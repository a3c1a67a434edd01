"""These read population and geometry out of files. Nothing here needs a database."""
