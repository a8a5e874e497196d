"""Running the examples of a Markdown page.

A fenced `sh` block is run if it holds `curl` or is opened with `sh run`. A page's blocks share one bash and
one empty folder. Each request must get a 2xx, or the status in `sh status=422`. A `json answer` block must
agree with what the block before it printed, but may leave out fields, the tail of a list, the end of a
string (after `…`) and digits.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from textwrap import dedent

from flask import request

from pumpsel.app import create_app
from tests.support.requirements import missing
from tests.support.server import environment, serving

ADDRESS = "http://127.0.0.1:8000"
_FENCE = re.compile(r"^ *```(.*)\n((?:.*\n)*?) *```$", re.MULTILINE)
_CURL = re.compile(r"(^ *|\$ |\$\(|\| )curl ", re.MULTILINE)
# Whatever address an example names, curl reaches the test's own server and no other.
_PRELUDE = """set -eo pipefail
curl() { command curl -q -sS --noproxy '*' --connect-to "::$EXAMPLE_SERVER" -H "X-Example: $EXAMPLE" "$@"; }
"""


@dataclass
class Example:
    line: int
    script: str
    status: int | None
    answer: str | None = None


def examples(markdown):
    found = []
    for block in _FENCE.finditer(markdown):
        words, text, line = block[1].split(), dedent(block[2]), markdown.count("\n", 0, block.start()) + 1
        if words == ["json", "answer"]:
            found[-1].answer = text
        elif _CURL.search(text) or "run" in words:
            assert words[:1] == ["sh"], f"line {line}: an example must be in an sh block, so that it is run"
            status = re.search(r"status=(\d+)", block[1])
            found.append(Example(line, text, status and int(status[1])))
    return found


def run_examples(found, database_url, folder):
    bash, _ = (shutil.which(name) or missing(name) for name in ("bash", "curl"))
    app, statuses, work = create_app(database_url), {example.line: [] for example in found}, folder / "work"
    work.mkdir()

    @app.after_request
    def record(response):
        if "X-Example" in request.headers:
            statuses[int(request.headers["X-Example"])].append(response.status_code)
        return response

    with app.extensions["pumpsel.database"], serving(app) as url:
        blocks = (f"EXAMPLE={each.line}\n{{\n{each.script}}} > ../{each.line}.out\n" for each in found)
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        run = subprocess.run(
            [bash, "-c", _PRELUDE + "".join(blocks).replace(ADDRESS, url)],
            cwd=work,
            env=environment(database_url, PATH=path, EXAMPLE_SERVER=url.removeprefix("http://")),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=600,
        )
    printed = {int(file.stem): file.read_bytes() for file in folder.glob("*.out")}
    assert run.returncode == 0, f"line {max(printed, default=0)} failed: {run.stderr}"
    for example in found:
        wanted = [example.status] if example.status else range(200, 300)
        got = statuses[example.line]
        said = f"line {example.line} got {got}: {printed[example.line][:1000]}"
        assert all(status in wanted for status in got), said
        assert got or not _CURL.search(example.script), said
        if example.answer:
            shown, answer = json.loads(example.answer, parse_float=Decimal), json.loads(printed[example.line])
            wrong = list(differences(shown, answer))
            assert not wrong, f"the answer to line {example.line} differs: {wrong}"


def differences(shown, real, path=""):
    if isinstance(shown, dict) and isinstance(real, dict):
        for name, value in shown.items():
            yield from differences(value, real.get(name, ...), f"{path}.{name}")
    elif isinstance(shown, list) and isinstance(real, list) and 0 < len(shown) <= len(real):
        for position, value in enumerate(shown):
            yield from differences(value, real[position], f"{path}.{position}")
    elif not _agrees(shown, real):
        yield f"{path[1:]} is {'missing' if real is ... else repr(real)}, not {shown}"


def _agrees(shown, real):
    if type(shown) in (int, Decimal) and type(real) in (int, float):
        return abs(float(shown) - real) <= 0.5001 * 10.0 ** Decimal(shown).as_tuple().exponent
    if isinstance(shown, str) and isinstance(real, str) and shown.endswith("…"):
        return real.startswith(shown[:-1].rstrip())
    return type(shown) is type(real) and shown == real
