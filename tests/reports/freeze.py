"""`python -m tests.reports.freeze` keeps a small report of this release, which every later one must read."""

from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import select

from pumpsel.app import create_app
from pumpsel.store import tables
from pumpsel.version import __version__
from tests.support.reports import API, CURVE, DUTIES, ECONOMICS, EUR, LOOP, duty, make_report

FROZEN = Path(__file__).parent / "frozen"


def main():
    metered = duty(
        "Süd",
        system=LOOP | {"design_flow": 15, "suction": {"level": 2}},
        pumps=None,
        profile={"series": {"start": "2026-01-31T18:00", "step_minutes": 240, "flow": [15, None, 9, 9]}},
        tariff=EUR | {"periods": [{"from": "07:00", "to": "23:00", "price_per_kwh": 0.22}]},
        economics=ECONOMICS,
        controls=["throttle", "vfd"],
        region="outside",
    )
    with TemporaryDirectory() as folder:
        app = create_app(f"sqlite:///{folder}/pumpsel.db", starter_catalog=False)
        with app.extensions["pumpsel.database"] as database:
            pump = {"manufacturer": "Example", "model": "EX 1", "price": 4200, "curves": [CURVE]}
            app.test_client().post(f"{API}/pumps", json=pump)
            make_report(app.test_client(), metered, DUTIES["no candidate"])
            with database.connect() as connection:
                document = connection.scalar(select(tables.reports.c.document))
    (FROZEN / f"{__version__}.json").write_text(document + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
