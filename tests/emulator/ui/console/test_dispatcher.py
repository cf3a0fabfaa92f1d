"""The page's interface to the machine, without a browser or a server."""

import base64
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.diagnostics import OptionFix, error
from emulator.marking.hand_in import Label, labelled
from emulator.ui.console import bounds
from emulator.ui.console.messages import for_the_page
from emulator.ui.console.page_machine import PageMachine
from emulator.ui.console.requests import Refusal
from tests.emulator.ui.console.browsing import PATIENCE_SECONDS, deck
from tests.emulator.ui.console.requesting import SETTINGS, Page
from tests.paths import GOLDEN


def values(report):
    return {row["name"]: row.get("value") for row in report["storage"] if "name" in row}


def unattended(job):
    return not any(job.with_name(f).exists() for f in ("error.txt", "switches.txt", "typed.txt"))


@pytest.mark.parametrize(
    "job",
    sorted(filter(unattended, GOLDEN.glob("input-output/*/job.deck"))),
    ids=lambda job: job.parent.name,
)
def test_a_recorded_job_opened_in_the_console_gives_ibms_output(job):
    file = {"name": "job.deck", "content": base64.b64encode(job.read_bytes()).decode()}
    page = Page(Page().request("open", files=[file])["text"])
    while page.run()["state"] == "paused":
        pass
    for device, name in (("printer", "printer"), ("punch", "punch"), ("typewriter", "console")):
        recorded = job.with_name(f"{name}.txt")
        assert page.output[device] == (recorded.read_bytes().decode() if recorded.exists() else "")


def test_blank_lines_that_end_a_source_file_are_not_the_next_files_data():
    source = deck("READ 1,I", "1 FORMAT(I2)") + "\nC     THE END\n"
    files = [
        {"name": name, "content": base64.b64encode(text.encode()).decode()}
        for name, text in (("a.f", source), ("a.data", "42\n\n"))
    ]
    text = Page().request("open", files=files)["text"]
    assert text.endswith("END\n42\n\n")
    report = Page(text).run()
    assert (values(report), report["cardRead"]) == ({"I": "42"}, 4)


def test_a_run_takes_as_many_statements_as_were_asked_for(monkeypatch):
    monkeypatch.setattr(bounds, "RUN_SECONDS", 60)
    page = Page(deck("1 GO TO 1"))
    assert [page.request("run", statements=n)["statementsRun"] for n in (1, 37)] == [1, 38]


def test_a_breakpoint_on_the_first_statement_stops_there_once():
    page = Page(deck("I=1"))
    reports = [page.run(breakpoints=[1]), page.request("look"), page.run(breakpoints=[1])]
    assert [report["state"] for report in reports] == ["breakpoint", "breakpoint", "ended"]


def test_a_step_takes_a_whole_implied_do_and_stops_after_a_pause_or_an_accept(monkeypatch):
    monkeypatch.setattr(bounds, "RUN_SECONDS", 60)
    page = Page(deck("PRINT 1,(I,I=1,9)", "PAUSE", "ACCEPT 1,J", "J=0", "1 FORMAT(9I2)"))
    steps = [page.request("step") for _ in range(4)] + [page.request("type", line=" 7")]
    assert [(step["state"], step["cards"][0]) for step in steps] == [
        ("stopped", 2),
        ("paused", 2),
        ("stopped", 3),
        ("waiting", 3),
        ("stopped", 4),
    ]
    assert values(steps[-1])["J"] == "7"


def test_a_subprogram_shows_its_own_variables_and_its_caller():
    page = Page(deck("X=2.", "CALL SUB(X)") + deck("SUBROUTINE SUB(A)", "B=A*A", "RETURN"))
    report = page.run(breakpoints=[6])
    assert report["callers"] == [2]
    rows = [row.get("heading") or (row["name"], row["value"]) for row in report["storage"]]
    assert rows == ["In SUB", ("A", "2."), ("B", "4."), "In MAIN", ("X", "2.")]


@pytest.mark.parametrize(
    ("constant", "shown", "mantissa", "exponent"),
    [
        ("0.", "0.", "00000000", "-99"),
        ("22500.", "22500.", "22500000", "05"),
        ("-.00125", "-.00125", "-12500000", "-02"),
        ("1.5E-20", ".15E-19", "15000000", "-19"),
        ("1.E8", ".1E+09", "10000000", "09"),
    ],
)
def test_a_real_is_shown_as_a_value_and_as_digits(constant, shown, mantissa, exponent):
    stored = Page(deck(f"X={constant}")).run()["lastStored"]
    fields = ["-" * field["minus"] + field["digits"] for field in stored["fields"]]
    assert (stored["value"], fields) == (shown, [mantissa, exponent])


def test_watched_names_come_first_and_a_wrong_one_is_explained():
    page = Page(deck("DIMENSION A(2,3)", "J=2", "Z=2.", "A(2,3)=6."))
    rows = page.run(watch="z, a(2,3) A(J, J+1) A(3,3) Q")["storage"]
    assert [(row["name"], row.get("value") or row["problem"]) for row in rows[:5]] == [
        ("Z", "2."),
        ("A(2,3)", "6."),
        ("A(2,3)", "6."),
        ("A(3,3)", "no such element"),
        ("Q", "no such variable here"),
    ]


def test_the_librarys_own_tests_of_switch_4_are_shown():
    text = "*ARITHMETIC TRACE\n" + deck(
        "ACCEPT 1,I", "1 FORMAT(I1)", "J=I", "IF(J) 2,2,2", "2 STOP"
    )
    assert Page(text).loaded["outline"]["switchTests"] == [
        {"card": 2, "switch": 4},
        {"card": 4, "switch": 4},
    ]


@pytest.mark.parametrize(
    ("statement", "layout", "device"),
    [
        ("PUNCH 1", "1HX", "punch"),
        ("TYPE 1", "1HX", "typewriter"),
        ("PRINT 1", "1H1/1H ", "printer"),  # empty lines, which the paper holds back
    ],
)
def test_endless_output_ends_the_run(statement, layout, device, monkeypatch):
    monkeypatch.setattr(bounds, "OUTPUT_LINES", 50)
    page = Page(deck(f"2 {statement}", f"1 FORMAT({layout})", "GO TO 2"))
    report = page.run()
    assert (report["state"], report["ending"]) == ("ended", "fault")
    assert page.diagnostics[-1]["card"] == 1
    assert "has reached its limit of 50" in page.diagnostics[-1]["message"]
    assert page.output[device].count("\n") <= 50


def test_huge_arrays_and_many_variables_give_a_bounded_report():
    page = Page(deck("DIMENSION A(500,500)", *(f"X{n}=1." for n in range(600))))
    assert len(page.run()["storage"]) == bounds.STORAGE_ROWS + 1
    rows = page.request("look", watch="A", opened={"MAIN.A": 1000})["storage"]
    elements = [row["name"] for row in rows if row.get("element")]
    assert (elements[0], len(elements)) == ("A(1,3)", bounds.ELEMENTS_AT_ONCE)


def test_the_error_that_stops_a_run_is_told_after_any_number_of_warnings():
    page = Page(deck(*(f"X=Y{n}" for n in range(150)), "K=9", "GO TO (1,1),K", "1 STOP"))
    assert page.run()["diagnosticsLeftOut"] >= 50
    assert len(page.diagnostics) == bounds.DIAGNOSTICS + 1
    assert page.diagnostics[-1]["severity"] == "error"


def test_a_message_names_another_place_in_the_deck_by_its_card():
    page = Page(deck("READ 1,I", "1 FORMAT(I1)") + "X\n")
    page.run()
    assert page.diagnostics[-1]["card"] == 4
    assert "READ at card 1 " in page.diagnostics[-1]["message"]


def test_too_long_a_deck_is_refused():
    page = Page("C\n" * (bounds.DECK_CARDS + 1))
    assert page.run()["state"] == "rejected"
    assert "at most 20,000 cards" in page.diagnostics[0]["message"]


def test_the_machine_longest_unused_makes_way_for_a_new_one():
    page = Page(deck("STOP"))
    for n in range(bounds.SESSIONS):
        page.request("load", session=str(n), text=deck("STOP"))
        page.request("look")
    assert page.request("look", session="1")["state"] == "ready"
    with pytest.raises(Refusal, match="press RESET"):
        page.request("look", session="0")


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=9),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=3,
)


@given(
    st.sampled_from(["open", "load", "run", "step", "type", "look", "dance"]),
    st.sampled_from([*SETTINGS, "text", "statements", "line", "files"]),
    JSON,
)
def test_a_malformed_request_gets_a_report_or_a_refusal(request, key, value):
    page = Page(deck("ACCEPT 1,I", "1 FORMAT(I1)"))
    page.run()
    try:
        reply = page.request(request, **{"text": "", "statements": 1, "line": "", key: value})
    except Refusal as refusal:
        assert str(refusal)
    else:
        assert reply["state"] in ("empty", "rejected", "ready", "waiting", "stopped")


def test_one_pages_long_request_holds_up_no_other_page(monkeypatch):
    page, begun, finish = Page(deck("STOP")), threading.Event(), threading.Event()
    monkeypatch.setattr(PageMachine, "step", lambda _: (begun.set(), finish.wait()))
    with ThreadPoolExecutor(2) as pool:
        try:
            pool.submit(page.request, "step")
            assert begun.wait(PATIENCE_SECONDS)
            other = pool.submit(page.request, "load", session="b", text=deck("STOP"))
            assert other.result(PATIENCE_SECONDS)["state"] == "ready"
        finally:
            finish.set()


def test_a_run_in_progress_outlasts_any_number_of_idle_pages():
    page = Page(deck("PAUSE", "STOP"))
    page.run()
    for name in range(2 * bounds.SESSIONS):
        page.request("load", session=str(name), text=deck("STOP"))
    assert page.run()["state"] == "ended"


def opened(files, **details):
    contents = [
        {"name": name, "content": base64.b64encode(text.encode()).decode()}
        for name, text in files.items()
    ]
    return Page().request("open", files=contents, **details)


@pytest.mark.parametrize(
    "data",
    [
        "      RATE = 5 PER CENT\n  42\n",
        "      N=5\n",
        "    1 RUN(2) = BEST\n  42\n      END\n",
        "      CALL CENTRE DATA, N=3\n  42\n",
        "      TYPE 2 PUMPS, E=.7\n  42\n",
    ],
)
def test_a_data_file_whose_title_has_an_equals_sign_goes_after_the_program(data):
    program = deck("READ 1", "1 FORMAT(20H                    )")
    assert opened({"a.txt": data, "b.f": program})["text"] == program + data


def test_a_program_of_assignments_alone_still_goes_before_its_data():
    program = deck("X=1.")
    assert opened({"a.txt": "  42\n", "b.f": program})["text"] == program + "  42\n"


@pytest.mark.parametrize(
    ("files", "machine", "offered"),
    [
        ({"lab.7090 (1).deck": deck("X=1.")}, "7090", None),
        ({"lab.f": deck("SENSE LIGHT 1", "STOP")}, "1620", "7090"),
        ({"lab.f": labelled(deck("X=1."), Label("Ada", "lab", "7090"))}, "7090", None),
        ({"run7090.f": deck("X=1.")}, "1620", None),
        ({"lab.f": deck("X=(")}, "1620", None),
    ],
)
def test_a_file_opens_on_another_machine_only_if_it_names_that_one(files, machine, offered):
    reply = opened(files, machine="1620")
    assert (reply["machine"], reply["compilesOn"]) == (machine, offered)


@pytest.mark.parametrize(("height", "count"), [("11.", 0), ("14.", 1)])
def test_a_drawing_too_wide_for_the_real_plotter_is_mentioned(height, count):
    scales = "CALL PLOT(201,0.,10.,10.,1.,0.,10.,10.,1.)"
    page = Page(deck(scales, "CALL PLOT(90,0.,0.)", f"CALL PLOT(90,1.,{height})", "CALL EXIT"))
    page.run()
    page.run()
    assert sum("inches across the paper" in it["message"] for it in page.diagnostics) == count


@pytest.mark.parametrize(
    "data", ["  42\n", "  42\n  43\n", " 1.5   2.5\n", "      42\n", "SMITH 40\n"]
)
@pytest.mark.parametrize("before", ["      END\n", "    1 FORMAT"])
def test_data_typed_before_end_is_one_error_that_says_so(data, before):
    text = deck("READ 1,I", "1 FORMAT(I4)").replace(before, data + before)
    (told,) = [found for found in Page(text).diagnostics if found["severity"] == "error"]
    assert told["card"] == text.partition(data)[0].count("\n") + 1
    assert told["fix"] == "move the data cards to after the END card"


def test_the_number_that_ends_a_do_is_not_taken_for_data():
    text = deck("DO 10 I=1,2", "READ 1,J", "1 FORMAT(I4)").replace("      END", "   10\n      END")
    assert Page(text).diagnostics[0]["fix"] == "add CONTINUE"


def test_an_empty_line_after_end_is_warned_of():
    page = Page(deck("READ 1,I", "1 FORMAT(I4)") + "\n  42\n")
    assert [(found["severity"], found["card"]) for found in page.diagnostics] == [("warning", 4)]


def test_a_fix_that_needs_an_option_gives_the_other_way_or_names_the_command_line():
    fixes = [OptionFix("add {}", "--data", otherwise="move them"), OptionFix("add {}", "--data")]
    assert [for_the_page(error("deck", "no", fix=fix))["fix"] for fix in fixes] == [
        "move them",
        "on the command line, add --data",
    ]


def test_inside_a_statement_function_its_argument_is_shown():
    page = Page(deck("TWICE(X)=X+X", "X=1.", "Y=TWICE(5.)"))
    report = page.run(breakpoints=[1])
    rows = [row.get("heading") or (row["name"], row["value"]) for row in report["storage"]]
    assert rows == ["In TWICE", ("X", "5."), "In MAIN", ("X", "1."), ("Y", None)]
    watched = page.request("look", watch="X")["storage"][:2]
    assert [(row["unit"], row["value"]) for row in watched] == [("TWICE", "5."), ("MAIN", "1.")]
    assert page.request("look", watch="MAIN:X")["storage"][0]["value"] == "1."


def test_a_request_that_is_sent_again_runs_nothing_and_gets_the_same_report():
    page = Page(deck("PRINT 1", "PAUSE", "1 FORMAT(2H A)"))
    first, again = (page.request("step", sequence=7) for _ in range(2))
    assert first == again
    assert page.request("step", sequence=8)["statementsRun"] == first["statementsRun"] + 1


def test_output_to_a_tape_that_the_page_does_not_show_is_mentioned_once():
    page = Page(deck("WRITE OUTPUT TAPE 3,1", "1 FORMAT(2H A)", "CALL EXIT"), machine="7090")
    page.run()
    page.request("step")
    (told,) = page.diagnostics
    assert "written to tape 3 and never read" in told["message"]
    assert told["message"].count("on the command line") == 1


def test_a_plot_is_reported_a_piece_at_a_time_and_nothing_twice(monkeypatch):
    monkeypatch.setattr(bounds, "RUN_SECONDS", 60)
    scales = "CALL PLOT(201,0.,10.,10.,1.,0.,10.,10.,1.)"
    page = Page(deck(scales, "CALL PLOT(90,1.,0.)", "CALL PLOT(90,1.,2.)", "STOP"))
    strokes = [page.request("step")["strokes"] for _ in range(4)]
    assert strokes[2:] == [[[[100, 0], [100, 200]]], []]
