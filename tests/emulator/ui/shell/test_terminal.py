from emulator.ui.shell.terminal import show_table


def test_a_dumb_terminal_loses_no_figure(monkeypatch, capsys):
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    show_table(["figure"] * 12, [["1234567.890"] * 12], ">" * 12)
    assert capsys.readouterr().out.count("1234567.890") == 12
