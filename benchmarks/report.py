"""A report and a chart, through the API, on the starter catalogue. Nothing is cached between runs."""

from tempfile import TemporaryDirectory

from benchmarks.harness import Row, best_time, duration
from pumpsel.api import examples
from pumpsel.app import create_app

API = "/api/v1"
AIM = 1.2  # seconds
YEAR = {
    "system": examples.CLOSED_LOOP,
    "profile": {"preset": "blue_angel", "hours": 6000},
    "tariff": examples.TARIFF,
    "drive": {"price": 1800},
    "economics": {"years": 15, "discount_rate_pct": 6},
}


def run() -> list[Row]:
    with TemporaryDirectory() as folder:
        app = create_app(f"sqlite:///{folder}/pumpsel.db", starter_catalog=True)
        client = app.test_client()

        def call(path: str, body: object = None):
            answer = client.get(API + path) if body is None else client.post(API + path, json=body)
            assert answer.status_code < 300, answer.text
            return answer

        def report_time(count: int, repeats: int) -> float:
            duties = [YEAR | {"name": f"Loop {number}"} for number in range(count)]
            project = call("/projects", {"name": "Plant", "duties": duties}).json["id"]
            return best_time(
                lambda: call(f"/reports/{call(f'/projects/{project}/reports', {}).json['id']}.pdf"), repeats
            )

        with app.extensions["pumpsel.database"]:
            one, ten = report_time(1, 5), report_time(10, 1)
            body = YEAR | {"pumps": call("/shortlist", YEAR).json["candidates"][0]["pumps"]}
            chart = best_time(lambda: call("/charts/pump.svg", body))
    return [
        Row("One duty: shortlist, freeze and PDF", duration(one), aim="about 1 s", met=one <= AIM),
        Row("Ten duties: shortlist, freeze and PDF", duration(ten)),
        Row("The pump chart, with its four panels, as SVG", duration(chart)),
    ]
