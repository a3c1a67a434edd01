"""One module for each group of routes: its JSON fields, then its views. The module names the group in the schema."""
