import re

import pytest

from tests.support.examples import ADDRESS, examples, run_examples
from tests.support.requirements import ROOT

PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
TEXTS = {name: page.read_text(encoding="utf-8") for name, page in PAGES.items()}


@pytest.mark.parametrize("name", [name for name, text in TEXTS.items() if re.search("curl |```sh run", text)])
def test_the_examples_of_a_page_work(name, starter_url, tmp_path):
    run_examples(examples(TEXTS[name]), starter_url, tmp_path)


def test_every_link_between_pages_leads_somewhere():
    broken = []
    for name, text in TEXTS.items():
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text):
            target = PAGES[name].parent / (file or name)
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{name}: {file}#{anchor}")
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    ("page", "said"),
    [
        (f"```sh\ncurl {ADDRESS}/api/v1/nothing\n```", r"got \[404\]"),
        (f"```sh status=422\ncurl {ADDRESS}/health\n```", r"got \[200\]"),
        (f"```sh\ncurl {ADDRESS}/health -F file=@absent.csv\n```", "line 1 failed"),
        (f"```console\n$ curl {ADDRESS}/health\n```", "must be in an sh block"),
        (f'```sh\ncurl {ADDRESS}/api/v1/pumps\n```\n```json answer\n{{"limit": 50.1}}\n```', "limit is 50"),
        (f'```sh\ncurl {ADDRESS}/health\n```\n```json answer\n{{"color": null}}\n```', "color is missing"),
    ],
    ids=range(6),
)
def test_a_wrong_example_is_caught(page, said, sqlite_url, tmp_path):
    with pytest.raises(AssertionError, match=said):
        run_examples(examples(page), sqlite_url, tmp_path)
