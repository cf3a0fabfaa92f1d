"""Running the chipline command as a user would, without the cost of a new process."""

import json

from click.testing import CliRunner

from harness.commands import main


def chipline(*words, stdin=None):
    return CliRunner().invoke(main, list(map(str, words)), input=stdin, catch_exceptions=False)


def chipline_json(*words):
    result = chipline(*words, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)
