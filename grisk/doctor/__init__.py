"""`grisk doctor` checks an installation, changes nothing, and says what to do."""
