"""This is the code of `grisk backup` and `grisk restore`. docs/backup.md describes the file.

Django's `dumpdata` and `loaddata` do not do, since they know only today's models and a backup can be older.
"""


class BackupError(Exception):
    """Its text is one line for whoever gave the command."""
