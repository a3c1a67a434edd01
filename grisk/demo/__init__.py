"""The demo: its own database, fictional projects and a login without passwords."""
