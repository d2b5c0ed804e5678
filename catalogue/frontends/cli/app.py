"""The application, its shared options, and the exit status of every command."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Annotated, ParamSpec, TextIO

import typer

from catalogue.errors import CatalogueError, FileError
from catalogue.storage.atomic import whole_file

P = ParamSpec("P")

FAILED, REFUSED, INTERRUPTED, CLOSED_PIPE = 1, 2, 130, 141
DEFAULT_DB = Path("catalogue.db")
_DB_HELP = "The catalogue: this, else $CATALOGUE_DB, else ./catalogue.db."

Db = Annotated[Path, typer.Option("--db", metavar="FILE", help=_DB_HELP, show_default=False)]
# For commands that need no file, so that a script can pass --db to all alike.
UnusedDb = Annotated[Path, typer.Option("--db", hidden=True)]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not to standard output.")
]

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,  # Rich's help pages take longer to import than everything else together.
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(version("dyck-catalogue"))
        raise typer.Exit


@app.callback()
def _catalogue(
    context: typer.Context,
    db: Annotated[
        Path,
        typer.Option(
            metavar="FILE", envvar="CATALOGUE_DB", help=_DB_HELP, show_default=False, show_envvar=False
        ),
    ] = DEFAULT_DB,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """The reference catalogue of cover-inclusive Dyck tilings.

    Start with `catalogue build`, then try `catalogue find tilings n=5 art=4 tiles=2`.
    """
    context.default_map = {str(context.invoked_subcommand): {"db": db}}


def command(function: Callable[P, None]) -> Callable[P, None]:
    """Register a command, so that whatever a user can cause ends in one line and its exit status."""

    @wraps(function)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> None:
        try:
            try:
                function(*args, **kwargs)
            finally:
                sys.stdout.flush()
        except CatalogueError as error:
            print(error, file=sys.stderr)
            raise typer.Exit(REFUSED) from None
        except KeyboardInterrupt:
            print("Interrupted.", file=sys.stderr)
            raise typer.Exit(INTERRUPTED) from None
        except OSError as error:
            # Python flushes once more as it exits, and would complain a second time.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            if isinstance(error, BrokenPipeError):
                raise typer.Exit(CLOSED_PIPE) from None
            print(f"{error.filename or 'Output failed'}: {error.strerror or error}.", file=sys.stderr)
            raise typer.Exit(REFUSED) from None

    return app.command()(guarded)


@contextmanager
def destination(output: Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that appears whole or not at all. It never replaces a database."""
    if output is None:
        yield sys.stdout
        return
    if output.is_file():
        with output.open("rb") as existing:
            if existing.read(15) == b"SQLite format 3":
                raise FileError(
                    f"{output} is a database, and the output would replace it. Choose another name."
                )
    with whole_file(output) as draft, draft.open("w", encoding="utf-8", newline="") as stream:
        yield stream
