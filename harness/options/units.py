"""The --units option, which chooses US or metric units of measure for a report."""

import click

from pyport.common.metric import METRIC, US

units_option = click.option(
    "--units",
    type=click.Choice(["us", "metric"], case_sensitive=False),
    default="us",
    show_default=True,
    callback=lambda context, option, word: METRIC if word == "metric" else US,
    help="Report in miles, feet and short tons, or in metres and tonnes.",
)
