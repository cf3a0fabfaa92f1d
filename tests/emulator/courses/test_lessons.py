from html.parser import HTMLParser

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from emulator.courses.folder import read_course
from emulator.courses.lessons import read_lesson
from emulator.diagnostics import DeckError

SAFE_ATTRIBUTES = {"data-step", "href", "target", "rel", "src", "alt", "title", "start"}
SAFE_TAGS = {
    *("p", "h1", "h2", "h3", "h4", "h5", "h6", "em", "strong", "code", "pre", "ul", "ol", "li"),
    *("a", "img", "hr", "br", "blockquote", "table", "thead", "tbody", "tr", "th", "td"),
    *("details", "summary", "kbd", "sub", "sup", "button"),
}
PIECES = [
    *("<script>alert(1)</script>", "<img src=x onerror=alert(1)>", "<details ontoggle=x open>"),
    *(
        "[a](javascript:alert(1))",
        "<javascript:alert(1)>",
        "[a](data:text/html,x)",
        "<svg/onload=x>",
    ),
    *('<!-- step "<i onclick=x>" deck=a -->', "<!--", "-->", "<!-->", "<details>", "<summary>"),
    *(
        "```",
        "``` file=<b/onclick=x>",
        "\n",
        "\n\n",
        "# ",
        "- ",
        "|a|\n|:-:|\n",
        "`",
        "<",
        '"',
        "\0",
    ),
    *('[a](https://a "b\\" onclick=\\"x")', "<style>", "<![CDATA[", "<?", "&lt;", "<a href=x>"),
]


class Tags(HTMLParser):
    def handle_starttag(self, tag, attributes):
        assert tag in SAFE_TAGS
        assert {name for name, _ in attributes} <= SAFE_ATTRIBUTES
        assert dict(attributes).get("href", "#").startswith(("#", "https://"))


@pytest.fixture
def lesson(tmp_path):
    def read(markdown, encoding="utf-8"):
        (tmp_path / "1-a.md").write_bytes(markdown.encode(encoding))
        return read_lesson(tmp_path / "1-a.md", tmp_path, {"2-b c"})

    return read


@settings(
    max_examples=150, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(st.lists(st.sampled_from(PIECES), max_size=8))
def test_no_markup_of_a_teachers_can_run_a_script(lesson, pieces):
    try:
        html = lesson("".join(pieces)).html
    except DeckError:
        return
    Tags().feed(html)


def test_html_is_shown_as_text_and_comments_are_left_out(lesson):
    html = lesson("<script>x</script>\n\nIf I<J <!-- the answer is 7 --> <kbd>S</kbd>").html
    assert "&lt;script&gt;x" in html and "I&lt;J" in html and "<kbd>S</kbd>" in html
    assert "answer" not in html


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_lesson_as_a_word_processor_saves_it(lesson, encoding):
    read = lesson("# Le *caf\xe9*\r\n\r\n<!--step \u201cLoad it\u201d deck=a-->\r\n", encoding)
    assert (read.title, read.steps[0].label, read.steps[0].get("deck")) == (
        "Le café",
        "Load it",
        "a",
    )


def test_links_go_to_the_web_or_to_a_lesson(lesson):
    read = lesson("[a](https://example.org) [b](<2-b c.md#top>) [c](3-gone.md)")
    assert 'href="https://example.org" target="_blank"' in read.html
    assert 'href="#lesson=2-b%20c"' in read.html
    assert (read.html.count("<a "), len(read.warnings)) == (2, 1)


def test_a_picture_is_carried_in_the_lesson(lesson, tmp_path):
    (tmp_path / "a b.png").write_bytes(b"PNG")
    assert 'src="data:image/png;base64,UE5H"' in lesson("![x](a%20b.png)").html


@pytest.mark.parametrize(
    ("markdown", "cause"),
    [
        ("![x](gone.png)", "not in the course's folder"),
        ("![x](../outside.png)", "not in the course's folder"),
        ("![x](model.f)", "none of the kinds"),
        ("<!-- step deck=a -->", "has no label"),
        ('<!-- step "A deck=a -->', "not closed"),
        ('<!-- step "A" deck=a\n\ntext', "not closed with -->"),
        ('<!-- step "A" deck=a\n<!-- step "B" deck=a -->', "not closed with -->"),
        ('<!-- step "A" -->', "does nothing"),
        ('<!-- step "A" deck=a wach=X -->', "no setting wach"),
        ('<!-- step "A" deck=a deck=b -->', "gives deck twice"),
        ('<!-- step "A" deck=a speed=fast -->', "speed cannot be"),
        ('<!-- step "A" deck=a edit=X -->', "OLD>NEW"),
        ('<!-- step "A" exercise=a edit=X>Y -->', "takes no edit"),
    ],
)
def test_a_fault_is_reported_at_its_line(lesson, tmp_path, markdown, cause):
    (tmp_path.parent / "outside.png").write_bytes(b"PNG")
    with pytest.raises(DeckError) as refusal:
        lesson(f"# Title\n\n{markdown}\n")
    assert "1-a.md:3:" in str(refusal.value) and cause in str(refusal.value)


def test_lessons_come_in_the_order_of_their_numbers(tmp_path):
    for name in ("10-c.md", "2-b.MD", "1-a.md", "README.md", "._1-a.md", "notes.txt"):
        (tmp_path / name).write_text("")
    assert [path.stem for path in read_course(tmp_path, "1620").lessons] == ["1-a", "2-b", "10-c"]
