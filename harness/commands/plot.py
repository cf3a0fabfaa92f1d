"""chipline plot: draws the thesis's Figures 1 to 6, for its own networks or for a user's."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import click

from emulator.diagnostics import rejection
from emulator.ui.shell.files import check_outputs
from emulator.ui.shell.terminal import escaped, say
from harness.options.columns import column_options
from harness.options.networks import Sizes, altered_network, sizes_option
from harness.options.rates import rate_option
from harness.reporting.pictures import FORMATS, picture_format, save_picture
from harness.reporting.remarks import warn
from pyport.common.sheets.choices import ColumnChoices
from pyport.common.wording import listed
from pyport.network import Network, plugging, rate_warnings
from pyport.network_file import shipped_network

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The network that each figure shows by default. The thesis does not say which pipeline its Figures
# 1 to 3 show, but Table I's has every feature that the text describes.
_THESIS_NETWORKS = {
    1: "table-i", 2: "table-i", 3: "table-i", 4: "table-ii", 5: "table-iii", 6: "table-xi",
}  # fmt: skip
_LINE_FIGURES = (1, 2, 3)
_MAP = 6


@click.command("plot")
@click.argument("figure", type=click.Choice(["1", "2", "3", "4", "5", "6"]), metavar="FIGURE")
@click.argument("network", required=False)
@click.option("--line", metavar="NAME", help="The line of NETWORK to draw in Figures 1 to 3.")
@click.option("--tons", type=float, help="Short tons a day, for a single line in Figures 1 to 3.")
@click.option("--miles", type=float, help="The length of that line.")
@click.option("--rise", type=float, metavar="FEET", help="Its rise; a fall is negative.")
@rate_option
@sizes_option
@column_options
@click.option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf file, or - for a pipe.")
@click.option(
    "--format", "kind", type=click.Choice(FORMATS), help="The format, whatever FILE's ending."
)
def command(
    figure: str,
    network: str | None,
    line: str | None,
    tons: float | None,
    miles: float | None,
    rise: float | None,
    rates: dict[str, float],
    sizes: Sizes,
    columns: ColumnChoices,
    output: str | None,
    kind: str | None,
) -> None:
    """Draw one of the thesis's Figures 1 to 6.

    \b
    1  a line's cost slopes against concentration, by pipe size
    2  its response surface, with the planes and the optimum
    3  its cost against concentration, by pipe size
    4  the three-line network, with its optimum
    5  the five-line network, with its optimum
    6  a map of the Montana network, reconstructed from Table VII

    NETWORK is a network file or a name such as table-xi. Without it, Figures 1 to 3 show Table I's
    line, Figure 4 Table II and Figure 5 Table III. With it, Figures 4 and 5 both show that
    network. The picture goes to figure-FIGURE.png unless -o says otherwise.
    """
    from pyport.drawing import draw_line  # --help must not wait for matplotlib.

    number = int(figure)
    stated = {"supply_tpd": tons, "length_miles": miles, "rise_feet": rise}
    changes = {key: value for key, value in stated.items() if value is not None}
    if number not in _LINE_FIGURES and (changes or line is not None):
        raise click.UsageError("--line, --tons, --miles and --rise are for Figures 1 to 3")
    if number == _MAP and network and network.lower() != _THESIS_NETWORKS[_MAP]:
        raise click.UsageError("Figure 6 is a map of Montana; Figure 5 draws any NETWORK")
    if columns and (number == _MAP or not network):
        raise click.UsageError("--column, --ignore and --sheet are for a NETWORK that is a sheet")
    path = output or f"figure-{number}.{kind or 'png'}"
    kind = kind or ("png" if path == "-" else picture_format(path))
    check_outputs({"--output": path}, [network])

    source = network or _THESIS_NETWORKS[number]
    if network and number != _MAP:
        with altered_network(network, rates, sizes, columns=columns) as read:
            warn(read.notes)
    else:
        read = shipped_network(source)
        sizes = sizes or read.sizes_inches
        read = replace(read, rates=read.rates.updated(rates), sizes_inches=sizes)
    loaded = _altered(read, changes)
    if number in _LINE_FIGURES:
        warn((), [*rate_warnings(loaded.rates), *plugging(loaded.rates.max_concentration, "CMAX")])
        drawing = partial(draw_line, number, loaded, _line_index(loaded, line, source))
    else:
        drawing = partial(_draw_design, loaded, as_map=number == _MAP)
    save_picture(drawing, path, kind)
    if output is None:
        say(f"Figure {number} is in {path}")


def _altered(network: Network, changes: dict[str, float]) -> Network:
    """Apply --tons, --miles and --rise to a network that has a single pipeline."""
    if not changes:
        return network
    if len(network.lines) > 1:
        raise click.UsageError("--tons, --miles and --rise alter a single line, not a network")
    for key, value in changes.items():
        if math.isnan(value):  # A `Line` would take it for a value that was left out.
            raise rejection("chipline", f"{key} must be a finite number, not nan")
    if changes.get("supply_tpd") == 0:
        raise rejection("chipline", "--tons must be more than zero")
    return replace(network, lines=(replace(network.lines[0], **changes),))  # type: ignore[arg-type]


def _line_index(network: Network, wanted: str | None, source: str) -> int:
    """Return the index of the pipeline that --line names, or of the network's only one.

    `source` is the network's name or path, for the error if it has no such pipeline.
    """
    names = [line.name for line in network.lines]
    if wanted is None and len(names) == 1:
        return 0
    if wanted in names:
        return names.index(wanted)
    known = listed(names, 20)
    if wanted is None:
        advice = f"give --line and one of {escaped(known)}"
        raise click.UsageError(f"this figure is of one line: {advice}")
    raise rejection(source, f"no line is named {wanted!r}", fix=f"give --line one of {known}")


def _draw_design(network: Network, as_map: bool) -> Figure:
    """Optimise a network, print any warnings, and draw it as a schematic or on Montana's map."""
    from pyport.drawing import check_drawable, draw_montana, draw_network
    from pyport.exact import optimize

    check_drawable(network)
    design = optimize(network)
    warn((), design.doubts())
    return draw_montana(design) if as_map else draw_network(design)
