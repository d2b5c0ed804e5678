"""Progress and remarks, on standard error."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from catalogue.progress import Progress, silent


def remark(text: str) -> None:
    """Tell the user something that is not part of the answer."""
    sys.stdout.flush()
    print(text, file=sys.stderr)


class _Remarks(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        remark(record.getMessage())


@contextmanager
def remarks_shown() -> Iterator[None]:
    """Show all that the library logs. A Python program by default sees only its warnings."""
    log, handler = logging.getLogger("catalogue"), _Remarks()
    level = log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


@contextmanager
def progress_bar(wanted: bool = True) -> Iterator[Progress]:
    """A bar with the time remaining, if someone is watching a terminal or a notebook."""
    if not (wanted and (sys.stderr.isatty() or "ipykernel" in sys.modules)):
        yield silent
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeRemainingColumn(),
    )
    console = Console(stderr=True)
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        line = bar.add_task("", total=None)

        def report(task: str, done: int, total: int) -> None:
            if done < bar.tasks[0].completed:
                bar.reset(line)
            bar.update(line, description=task, completed=done, total=total)

        yield report
