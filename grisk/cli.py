"""The `grisk` command. Django is imported only by the commands that need it, so that `calc` starts fast."""

import argparse
import atexit
import gc
import io
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from calculations import methods
from calculations.checks import InputError
from grisk import __version__


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)


def _option(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError("must look like KEY=VALUE")
    return key, value


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="grisk", description="Justify the groepsrisico of a plan or permit.")
    parser.add_argument("--version", action="version", version=f"grisk {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    demo = commands.add_parser("demo", help="try grisk on this computer, with fictional projects")
    demo.add_argument("--reset", action="store_true", help="discard the demo's own data and start afresh")
    serve = commands.add_parser("serve", help="run grisk for real use")
    serve.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    for server in (demo, serve):
        server.add_argument("--port", type=_port, default=8000, help="0 takes a free one (default: %(default)s)")

    worker = commands.add_parser("worker", help="run long tasks from the broker that CELERY_BROKER_URL names")
    worker.add_argument("--concurrency", type=int, default=2, help="tasks at once (default: %(default)s)")

    backup = commands.add_parser("backup", help="save all data in one file, also while the server runs")
    backup.add_argument("file", help="the file to write")
    backup.add_argument("--replace", action="store_true", help="overwrite an earlier backup of that name")
    restore = commands.add_parser("restore", help="bring a backup back, into SQLite or PostgreSQL")
    restore.add_argument("file", help="a file that `grisk backup` wrote")
    restore.add_argument("--replace", action="store_true", help="discard the data that the database holds")

    commands.add_parser("doctor", help="check the database, broker, disk, mail, providers and map services")
    erase = commands.add_parser(
        "erase-account", help="remove a person's data, but for what signatures and history hold"
    )
    erase.add_argument("address", help="the account's e-mail address")
    erase.add_argument("--yes", action="store_true", help="do not ask for confirmation")

    calc = commands.add_parser("calc", help="run one calculation and print the result as JSON")
    calc.add_argument("method", choices=methods.METHODS)
    calc.add_argument("input", help="a JSON file, or - for standard input")

    read = commands.add_parser("read", help="read a file as an upload is read, and print what it holds as JSON")
    read.add_argument("what", choices=("fn-curve", "population", "geometry", "imev"))
    read.add_argument("file", help="a table or map file, or - for standard input")
    read.add_argument(
        "--set", type=_option, action="append", default=[], metavar="KEY=VALUE", help="answer or correct a choice"
    )

    manage = commands.add_parser("manage", help="run a Django command, such as changepassword")
    manage.add_argument("arguments", nargs=argparse.REMAINDER)
    return parser


def _calc(method: str, source: str) -> int:
    limit = methods.most_bytes(method)
    gc.disable()  # Otherwise a town's worth of JSON is searched for garbage again and again.
    try:
        with sys.stdin.buffer if source == "-" else Path(source).open("rb") as file:
            result = methods.run(method, methods.parse(file.read(limit + 1), limit))
    except OSError as error:
        print(f"grisk calc: cannot read {source}: {error.strerror}", file=sys.stderr)
        return 2
    except InputError as error:
        print(f"grisk calc: {error}", file=sys.stderr)
        return 2
    finally:
        gc.enable()
    print(json.dumps(result, indent=2, allow_nan=False))
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    args = build_parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper) and os.name == "nt":
        sys.stdout.reconfigure(encoding="utf-8")  # A pipe or a file would get a code page, which lacks such as ⁻⁶.
    if args.command == "calc":
        return _calc(args.method, args.input)
    gc.set_threshold(50_000)  # At the default, the search for garbage slows the start and stalls pages.
    if args.command == "read":
        from grisk.read import read

        atexit.register(gc.freeze)  # What ends with the process need not be searched for garbage.
        return read(args.what, args.file, args.set)

    os.environ["DJANGO_SETTINGS_MODULE"] = "grisk.demo.settings" if args.command == "demo" else "grisk.settings"
    if args.command == "manage":
        from django.core.management import execute_from_command_line

        execute_from_command_line(["grisk manage", *args.arguments])
        return 0
    if args.command in ("backup", "restore"):
        from grisk.backup.command import run

        return run(args.command, args.file, args.replace)
    if args.command == "doctor":
        from grisk.doctor.command import examine

        return examine()
    if args.command == "erase-account":
        from grisk import erase_account

        return erase_account.run(args.address, args.yes)

    from grisk import server

    if args.command == "worker":
        return server.worker(args.concurrency)
    return server.demo(args.port, args.reset) if args.command == "demo" else server.serve(args.host, args.port)
