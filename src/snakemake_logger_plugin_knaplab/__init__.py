"""`snakemake --logger knaplab` shows progress in place of a paragraph a job.

Snakemake finds plugins by this package's name, and imports all of them whenever it starts.
"""

import logging
import sys
import time
from datetime import timedelta
from typing import TYPE_CHECKING

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

if TYPE_CHECKING:
    from rich.progress import Progress

PLAIN_LINES = 20  # of progress, into a pipe or a file
FAILURES_SHOWN = 10  # as they happen; the closing report covers all


class LogHandler(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True
    writes_to_file = needs_rulegraph = False

    def __post_init__(self) -> None:
        self._started = time.monotonic()
        self._titles: dict[int, str] = {}  # of the running jobs
        self._lines = self._failures = 0
        self._bar: Progress | None = None
        self._on_terminal = sys.stderr.isatty()

    def emit(self, record: logging.LogRecord) -> None:
        facts, event = vars(record), getattr(record, "event", None)
        message = record.getMessage()
        if event == LogEvent.JOB_INFO:
            self._titles[facts["jobid"]] = facts.get("rule_msg") or facts["rule_name"]
            if self._bar:
                self._bar.update(self._bar.task_ids[0], description=self._titles[facts["jobid"]])
        elif event == LogEvent.RUN_INFO:
            self._begin(facts["stats"]["total"], message)
        elif event == LogEvent.PROGRESS:
            self._advance(facts["done"], facts["total"])
        elif event == LogEvent.JOB_ERROR:
            self._fail(self._titles.get(facts["jobid"], facts["rule_name"]), facts["log"])
        elif message.startswith("Nothing to be done"):
            _say("Nothing to be done.")
        elif record.levelno >= logging.WARNING and "CalledProcessError" not in message:
            _say(message)

    def close(self) -> None:
        if self._bar:
            self._bar.stop()
        super().close()

    def _begin(self, total: int, table: str) -> None:
        if self.common_settings.dryrun:
            _say(table)
        elif self._on_terminal:
            self._bar = _progress_bar(total)
        else:
            _say(f"{total} jobs to run")

    def _advance(self, done: int, total: int) -> None:
        if self._bar:
            self._bar.update(self._bar.task_ids[0], completed=done, total=total)
        elif not self.common_settings.dryrun and done * PLAIN_LINES // total > self._lines:
            self._lines = done * PLAIN_LINES // total
            elapsed = timedelta(seconds=round(time.monotonic() - self._started))
            _say(f"{done} of {total} jobs done in {elapsed}")

    def _fail(self, title: str, logs: list[str]) -> None:
        self._failures += 1
        if self._failures <= FAILURES_SHOWN:
            _say(f"FAILED: {title}" + "".join(f"; log: {log}" for log in logs))


def _say(text: str) -> None:
    """While a bar is shown, Rich stands in for standard error and prints above it."""
    sys.stderr.write(f"{text}\n")
    sys.stderr.flush()


def _progress_bar(total: int) -> "Progress":
    from rich import progress
    from rich.console import Console
    from rich.table import Column

    latest = Column(no_wrap=True, overflow="ellipsis", ratio=1)
    bar = progress.Progress(
        progress.BarColumn(bar_width=30),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False, table_column=latest),
        console=Console(stderr=True),
        refresh_per_second=2,  # timed jobs share these cores
        redirect_stdout=False,
        transient=True,
        expand=True,
    )
    bar.add_task("", total=total)
    bar.start()
    return bar
