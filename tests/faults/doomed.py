"""The `grisk` command, which kills itself with SIGKILL just before the SQL that the file FUSE holds.

Start it in a session of its own: the signal goes to its whole process group, a worker's children included.
"""

import os
import signal
import sys
from pathlib import Path

from django.db.backends.signals import connection_created

from grisk.cli import main


def watch(execute, sql, *rest):
    fatal = Path(os.environ["FUSE"]).read_text()
    if fatal and sql.startswith(fatal):
        os.killpg(LEADER, signal.SIGKILL)
    return execute(sql, *rest)


def arm(connection, **kwargs):
    if watch not in connection.execute_wrappers:
        connection.execute_wrappers.append(watch)


if __name__ == "__main__":
    LEADER = os.getpid()
    connection_created.connect(arm)
    sys.exit(main())
