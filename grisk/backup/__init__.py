"""`grisk backup` and `grisk restore`. docs/backup.md describes the file."""


class BackupError(Exception):
    """Its text is one line for whoever gave the command."""
