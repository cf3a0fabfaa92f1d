"""chipline run: runs the 1967 program on data cards, or on a network file."""

import math
import re
from collections.abc import Mapping
from os.path import isfile

import click

from emulator.decks.listing import listed_lines
from emulator.decks.reading import read_cards
from emulator.diagnostics import error
from emulator.ui.cli.operator import unkept_cards
from emulator.ui.shell.files import STANDARD_STREAM, OutputFile, check_outputs, open_outputs
from emulator.ui.shell.terminal import say, write_error
from harness.options.common import Quantity
from harness.options.jobs import job_options
from harness.reporting.progress import StatusLine
from harness.running.data_decks import data_path, is_appendix_e
from harness.running.engines import NORMAL_END, Outputs, run_in_python
from harness.running.jobs import JobOptions, ThesisJob, load_job
from harness.running.loaded_program import compiled
from harness.running.on_1620 import run_on_1620
from harness.running.search_monitor import size_choices
from harness.running.switch_3 import Switch3

Paths = Mapping[str, str | None]
"""The file for each output, by the name of its option. None means that none was given."""


def _tests_off(word: str) -> int:
    """Parse --switch into how many tests of SENSE SWITCH 3 find it off before it is turned on."""
    if not (setting := re.fullmatch(r"3(?:@([0-9]{1,9}))?", word)):
        raise click.BadParameter(f"the program tests only switch 3: write 3 or 3@2, not {word!r}")
    return int(setting[1] or 0)


@click.command("run")
@click.argument("data")
@click.option(
    "--engine",
    type=click.Choice(["1620", "python"]),
    default="1620",
    show_default=True,
    help="Run Hoffman's own cards on the emulator, or run the Python port.",
)
@click.option("--printer", metavar="F", help="Print to this file, not to standard output.")
@click.option("--punch", metavar="F", help="Keep the punched cards in this file.")
@click.option("--console", metavar="F", help="Type to this file, not to standard error.")
@click.option(
    "--list",
    "lists_cards",
    is_flag=True,
    help="Show a listing of the punched cards, as Appendix E is, in place of the printed page.",
)
@job_options
@click.option(
    "--switch",
    metavar="3[@TESTS]",
    type=_tests_off,
    help="Turn SENSE SWITCH 3 on, from the start or after so many tests of it. It is tested after "
    "each combination, and ends the search with the best so far.",
)
@click.option(
    "--pace",
    type=Quantity(0, 3600, "from 0 to 3,600 seconds"),
    default=0.0,
    metavar="SECONDS",
    help="Wait after each combination, to leave time for the switch.",
)
@click.option(
    "--trace",
    metavar="[F]",
    is_flag=False,
    flag_value=STANDARD_STREAM,
    help="Write each statement run, and each value it sets; with no F, to standard output.",
)
@click.option("--time", "timed", is_flag=True, help="Say how long the real machine took.")
def command(
    data: str,
    engine: str,
    lists_cards: bool,
    options: JobOptions,
    switch: int | None,
    pace: float,
    timed: bool,
    **paths: str | None,
) -> None:
    """Run the 1967 program on data cards or on your own network.

    DATA is a file of data cards, a network file of up to nine lines (CSV, .xlsx or TOML), - for
    standard input, or one of the thesis's decks: table-i, table-ii, table-iii, table-ix, table-x,
    table-xi, appendix-e. The program is given the insert that the network's shape needs. At a
    terminal, the key 3 flips SENSE SWITCH 3 during the run.
    """
    if engine == "python" and options.source.folder:
        raise click.UsageError("--program is FORTRAN for the 1620: leave out --engine python")
    if engine == "python" and (paths["trace"] or timed):
        raise click.UsageError("--trace and --time are the 1620's: leave out --engine python")
    if lists_cards:
        paths["listing"] = STANDARD_STREAM
    elif paths["printer"] is None:
        paths["printer"] = STANDARD_STREAM
    check_outputs({}, [data_path(data), *options.source.paths], streams=paths)
    job = load_job(data, options)
    say(*map(str, job.diagnostics))
    if engine == "1620":
        compiled(job.program, None)  # A program with errors must not empty the old output files.

    with open_outputs(paths) as files:
        writer = _RunWriter(job, files, paths)
        switch_3 = Switch3(switch, pace, writer.say)

        def after_combination() -> bool:
            writer.count_combination()
            return switch_3()

        try:
            with switch_3.on_the_keyboard():
                if engine == "python" and job.checked:
                    run_in_python(job.checked, after_combination, writer.outputs(timed))
                else:
                    run_on_1620(job, after_combination, writer.outputs(timed))
        except KeyboardInterrupt:
            if not job.checked:
                raise
            words = "interrupted in the problem that starts here; the output so far is kept"
            raise KeyboardInterrupt(error(writer.place_reached, words)) from None
        finally:
            writer.finish()
    say(*_closing_remarks(job, writer, paths))


class _RunWriter:
    """Sends a run's text to its files or to the terminal, and shows how far the run has got."""

    def __init__(self, job: ThesisJob, files: Mapping[str, OutputFile], paths: Paths) -> None:
        self.cards_punched = 0
        self.last_typed = ""
        self._job = job
        self._files = files
        # These outputs may reach the terminal, as one sent to /dev/tty does, so the progress line
        # is erased before each write to them.
        self._on_terminal = {
            name
            for name in files
            if paths[name] == STANDARD_STREAM or not isfile(paths[name] or "")
        }
        self._status = StatusLine()
        self._unlisted_cards = ""
        self._pages = 0
        self._combinations = 0

    def outputs(self, timed: bool) -> Outputs:
        """Return the callbacks for an engine's output. `timed` asks for the 1620's running time."""
        trace = self._trace if "trace" in self._files else None
        time = self.say if timed else None
        return Outputs(self._print, self._punch, self._type, self.say, trace, time)

    @property
    def place_reached(self) -> str:
        """The data file's path, and the line of it on which the current problem begins.

        For a network file there is only the path, since the user never saw its cards.
        """
        data = self._job.checked
        assert data
        if data.punched:
            return data.deck.path
        return f"{data.deck.path}:{data.deck.problems[self._problem_index].first_card}"

    def say(self, message: str) -> None:
        """Erase the progress line, and write a message to standard error."""
        self._status.clear()
        say(message)

    def count_combination(self) -> None:
        """Count one more combination of pipe sizes as tried, and update the progress line."""
        self._combinations += 1
        text = f"combination {self._combinations:,}"
        if (data := self._job.checked) and self._job.has_shipped_search:
            problems = data.deck.problems
            total = math.prod(size_choices(problems[self._problem_index], data.depth))
            text += f" of {total:,}"
            if len(problems) > 1:
                text = f"problem {self._problem_index + 1:,} of {len(problems):,}, {text}"
        self._status.show(text)

    def finish(self) -> None:
        """Erase the progress line, and write any cards that the --list output still lacks."""
        self._status.clear()
        self._list_cards()

    @property
    def _problem_index(self) -> int:
        """The index of the problem being run, found from the pages printed: each starts one."""
        problems = len(self._job.checked.deck.problems) if self._job.checked else 1
        return min(max(self._pages, 1), problems) - 1

    def _write(self, name: str, text: str) -> None:
        if file := self._files.get(name):
            if name in self._on_terminal:
                self._status.clear()
            file.write(text)

    def _print(self, text: str) -> None:
        if pages := text.count("\f"):
            self._pages += pages
            self._combinations = 0
        self._write("printer", text)

    def _trace(self, text: str) -> None:
        self._write("trace", text)

    def _type(self, text: str) -> None:
        """Write typewriter output to the --console file, or else to standard error."""
        self.last_typed = text
        if "console" in self._files:
            self._write("console", text)
        else:
            self._status.clear()
            write_error(text)

    def _punch(self, card: str) -> None:
        self.cards_punched += 1
        self._write("punch", card)
        if "listing" in self._files:
            # A card that begins with + overprints the one before it, so cards are buffered until
            # one arrives that does not.
            if not card.startswith("+"):
                self._list_cards()
            self._unlisted_cards += card

    def _list_cards(self) -> None:
        """Write the buffered punched cards to the --list output, and empty the buffer."""
        cards = read_cards(self._unlisted_cards, "<punch>")
        self._unlisted_cards = ""
        for line in listed_lines(cards):
            self._write("listing", line + "\n")


def _closing_remarks(job: ThesisJob, writer: _RunWriter, paths: Paths) -> list[str]:
    """Return the notes to print after a run, where a long report cannot scroll them away."""
    remarks = []
    is_typed_on_screen = paths["console"] in (None, STANDARD_STREAM)
    if job.checked and is_typed_on_screen and writer.last_typed.endswith("TRP ERR\n"):
        remarks.append(NORMAL_END)
    if job.line_key:
        remarks.append(f"The report numbers the lines {job.line_key}")
    if paths["printer"] is None:
        remarks.append("The printed page was not kept; to keep it, add --printer FILE")
    elif paths["punch"] is None and "listing" not in paths:
        remarks.append(unkept_cards(writer.cards_punched))
        if job.checked and is_appendix_e(job.checked.deck):
            remarks.append("Appendix E is a listing of those cards; to see it, add --list")
    return remarks
