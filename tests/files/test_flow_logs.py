from datetime import datetime, time, timedelta

import pytest
from pytest import approx

from tests.support.duties import codes
from tests.support.files import parsed, refused, workbook

FLOWS = [10, 20, 30, 40]
TIMES = [datetime(2026, 3, 13, 22) + timedelta(hours=hour) for hour in range(4)]
SERIES = {"start": "2026-03-13T22:00", "step_minutes": 60, "timezone": "UTC", "flow": FLOWS}
PAIRS = list(zip(TIMES, FLOWS, strict=True))
ROUTE = "profiles/parse"


def log(pattern, header="Time,Flow (m3/h)", mark=",", pairs=PAIRS):
    return "\n".join([header, *(f"{when.strftime(pattern)}{mark}{flow}" for when, flow in pairs)])


def hourly(day, clock_flows, header="Time,Flow (m3/h)"):
    return "\n".join([header, *(f"{day} {clock},{flow}" for clock, flow in clock_flows)])


def series(client, content, **options):
    return parsed(client, content, **options)["profile"]["series"]


def serial(when):
    return (when - datetime(1899, 12, 30)) / timedelta(days=1)


FORMS = {
    **{
        pattern: log(pattern)
        for pattern in (
            *(
                "%Y-%m-%dT%H:%M",
                "%Y-%m-%d %H:%M:%S",
                "%Y-%m-%dT%H:%M:%S.000Z",
                "%Y/%m/%d %H:%M",
                "%Y%m%dT%H%M%S",
            ),
            *("%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%m/%d/%y %H:%M", "%d-%b-%y %H:%M:%S", "%d.%m.%Y %H.%M"),
            *('"%b %d, %Y %I:%M %p"', "%a %d %B %Y %H:%M", "%Y%m%d%H%M"),
        )
    },
    "German": log("%d.%m.%Y;%H:%M", "Datum;Uhrzeit;Durchfluss [m³/h]", ";").encode("cp1252"),
    "numbered hours": log("%Y-%m-%d,%H", "Date,Hour,Flow (m3/h)"),
    "French months": log("%d mars %Y %Hh%M", "Horodatage;Débit (m3/h)", ";"),
    "spaces": log("%Y-%m-%d %H:%M", "Time              Flow (m3/h)", "  "),
    "titles": "Meter 7\nFrom,2026-03-13\nTo,2026-03-14\n\n" + log("%Y-%m-%d %H:%M") + "\nTotal,100\n",
    "units in a second row": log("%Y-%m-%d %H:%M", "Time,FT-101\n,m3/h"),
    "units beside the values": "\n".join(["Time,Value,Unit", *(f"{t},{q},m3/h" for t, q in PAIRS)]),
    "other columns": "\n".join(["Site,Time,Pressure (bar),Flow (m3/h)", *(f"A,{t},3,{q}" for t, q in PAIRS)]),
    "newest first": log("%Y-%m-%d %H:%M", pairs=PAIRS[::-1]),
    "shuffled": log("%Y-%m-%d %H:%M", pairs=[PAIRS[at] for at in (2, 0, 3, 1)]),
    "a row twice": log("%Y-%m-%d %H:%M", pairs=[*PAIRS[:2], *PAIRS[1:]]),
    "24:00": log("%Y-%m-%d %H:%M").replace("14 00:00", "13 24:00"),
    "Excel's numbers": "\n".join(["Date,Flow (m3/h)", *(f"{serial(t):.6f},{q}" for t, q in PAIRS)]),
    "Unix time": "\n".join(
        ["timestamp,flow_m3h", *(f"{1773439200 + 3600 * at},{q}" for at, q in enumerate(FLOWS))]
    ),
    "Excel's dates": workbook({"About": [["Meter", 7]], "Log": [["Time", "Flow (m3/h)"], *PAIRS]}),
    "Excel's dates and times": workbook(
        {"Log": [["Date", "Time", "Q m3/h"], *([t.date(), time(t.hour), q] for t, q in PAIRS)]},
        {0: "yyyy-mm-dd", 1: "hh:mm"},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_series(calculator, form):
    assert parsed(calculator, FORMS[form])["profile"] == {"series": SERIES}


def test_a_log_without_a_header_needs_only_its_unit(calculator):
    text = log("%Y-%m-%d %H:%M", header="")
    assert refused(calculator, text, ROUTE)[0]["field"] == "flow_unit"
    assert series(calculator, text, flow_unit="L/s")["flow"] == [36, 72, 108, 144]
    assert series(calculator, text, flow_unit="gpm", units="us")["flow"] == FLOWS


def test_one_of_several_flows_must_be_chosen(calculator):
    text = "Time,Zone 1 (L/s),Zone 10 (L/s)\n2026-01-01 00:00,1,5\n2026-01-01 01:00,2,10"
    [error] = refused(calculator, text, ROUTE)
    assert error["field"] == "flow_column"
    assert "Zone 10" in error["message"]
    for choice in ({"flow_column": "zone 1"}, {"column": "B"}, {"flow_column": 2}, {"columns": "time,flow"}):
        assert series(calculator, text, **choice)["flow"] == [3.6, 7.2]


def test_day_and_month_that_cannot_be_told_apart_are_asked_for(calculator):
    text = hourly("01/02/2026", [("00:00", 1), ("01:00", 2)])
    assert refused(calculator, text, ROUTE)[0]["field"] == "date_order"
    assert series(calculator, text, date_order="day_first")["start"] == "2026-02-01T00:00"
    assert series(calculator, text, date_order="month_first")["start"] == "2026-01-02T00:00"
    assert series(calculator, text.replace("Time", "Time (DD/MM/YYYY)"))["start"] == "2026-02-01T00:00"


@pytest.mark.parametrize("told", [True, False])
@pytest.mark.parametrize(
    ("zone", "day", "clocks"),
    [
        ("Europe/Berlin", "2026-03-29", "00:00 01:00 03:00 04:00 05:00"),
        ("Europe/Berlin", "2026-10-25", "01:00 02:00 02:00 03:00 04:00"),
        ("Europe/Berlin", "2026-10-25", "01:30 02:00 02:30 02:00 02:30 03:00"),
        ("Europe/London", "2026-10-25", "00:00 01:00 01:00 02:00 03:00"),
        ("America/New_York", "2026-03-08", "00:00 01:00 03:00 04:00 05:00"),
        ("Australia/Sydney", "2026-04-05", "01:00 02:00 02:00 03:00 04:00"),
    ],
)
def test_a_clock_change_neither_adds_nor_drops_a_step(calculator, zone, day, clocks, told):
    rows = [(clock, flow) for flow, clock in enumerate(clocks.split(), 1)]
    answer = parsed(calculator, hourly(day, rows), timezone=zone if told else "")
    found = answer["profile"]["series"]
    assert (found["timezone"], found["flow"]) == (zone, [flow for _, flow in rows])
    assert ("assumed_timezone" in codes(answer)) != told


def test_offsets_give_the_instants_and_the_zone(calculator):
    found = series(
        calculator, hourly("2026-10-25", [("02:00+02:00", 1), ("02:00+01:00", 2), ("03:00+01:00", 3)])
    )
    assert found == {
        "start": "2026-10-25T02:00",
        "step_minutes": 60,
        "timezone": "Europe/Berlin",
        "flow": [1, 2, 3],
    }


def test_a_time_that_the_clocks_skip_is_refused(calculator):
    text = hourly("2026-03-29", [("01:00", 1), ("02:00", 2), ("03:00", 3)])
    [error] = refused(calculator, text, ROUTE, timezone="Europe/Rome")
    assert (error["field"], error["row"]) == ("timezone", 3)
    assert series(calculator, text)["flow"] == [1, 2, 3]


def test_two_flows_at_one_time_are_refused(calculator):
    [error] = refused(calculator, hourly("2026-01-20", [("01:00", 1), ("02:00", 2), ("02:00", 9)]), ROUTE)
    assert (error["row"], "twice" in error["message"]) == (4, True)


def test_gaps_are_null_and_never_zero(calculator):
    rows = [("00:00", 4), ("01:00", "NaN"), ("02:00", ""), ("03:00", 0), ("06:00", 8), ("07:00", 8)]
    answer = parsed(calculator, hourly("2026-01-20", rows))
    assert answer["profile"]["series"]["flow"] == [4, None, None, 0, None, None, 8, 8]
    assert answer["summary"] == {"readings": 4, "gaps": 4, "hours": 8, "mean_flow": 5, "max_flow": 8}


def test_uneven_steps_are_weighted_by_time(calculator):
    rows = [("00:00", 10), ("00:45", 30), ("01:10", 60), ("02:00", 0), ("02:20", 0)]
    answer = parsed(calculator, hourly("2026-01-20", rows), step_minutes=60)
    assert answer["profile"]["series"]["flow"] == approx([15, 55, 0])
    assert "resampled" in codes(answer)


def test_a_logger_that_changes_its_interval_leaves_no_gaps(calculator):
    minutes = [*range(0, 120, 15), *range(120, 420, 60)]
    rows = [(f"{minute // 60:02}:{minute % 60:02}", 10 if minute < 120 else 40) for minute in minutes]
    assert series(calculator, hourly("2026-01-20", rows))["flow"] == approx([10] * 8 + [40] * 20)


def test_max_gap_minutes_says_how_long_a_reading_holds(calculator):
    text = hourly("2026-01-20", [("00:00", 1), ("01:00", 2), ("02:00", 3), ("05:00", 4)])
    assert series(calculator, text)["flow"] == [1, 2, 3, None, None, 4]
    assert series(calculator, text, max_gap_minutes=180)["flow"] == approx([1, 2, 3, 3, 3, 4])


def test_readings_within_a_minute_are_averaged(calculator):
    rows = [("00:00:00", 10), ("00:00:30", 20), ("00:01:00", 30), ("00:01:30", 50)]
    found = series(calculator, hourly("2026-01-20", rows))
    assert (found["step_minutes"], found["flow"]) == (1, approx([15, 40]))


def test_bad_readings_are_listed_or_become_gaps(calculator):
    text = hourly("2026-01-20", [("00:00", 50), ("01:00", "Bad"), ("02:00", -999), ("03:00", -0.1)])
    assert [(error["row"], error["column"]) for error in refused(calculator, text, ROUTE)] == [
        (3, "B"),
        (4, "B"),
    ]
    assert series(calculator, text, skip_invalid=True)["flow"] == [50, None, None, 0]


@pytest.mark.parametrize("cell", ["2026-02-30 00:00", "yesterday", "2026-03-13 25:00", ""])
def test_a_bad_time_is_refused_at_its_row(calculator, cell):
    [error] = refused(calculator, log("%Y-%m-%d %H:%M").replace("2026-03-14 00:00", cell), ROUTE)
    assert (error["row"], error["column"]) == (4, "A")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Time (h),Flow (m3/h)\n0,10\n1,20\n2,30\n3,40", {}),
        (log("%H:%M"), {}),
        ("Flow (m3/h)\n10\n20\n30\n40", {"step_minutes": 60}),
    ],
)
def test_a_log_without_dates_begins_at_start(calculator, text, options):
    assert series(calculator, text, start="2026-03-13T22:00", **options) == SERIES
    assert "assumed_start" in codes(parsed(calculator, text, **options))


@pytest.mark.parametrize(
    "text",
    [
        "Flow (m3/h),Hours\n100,2190\n50,6570",
        "Stunden;Förderstrom [m³/h]\n2.190;100,0\n6.570;50,0\nSumme;8.760",
        "Case,Flow (m3/h),Flow (%),Hours per year,Time (%)\npeak,100,100,2190,25\nbase,50,50,6570,75",
        "Flow (m3/h),Time (%)\n100,25\n50,75\n,100",
        "Flow (m3/h),Hours per day\n100,6\n50,18",
        "Flow (m3/h),100,50\nHours,2190,6570",
    ],
)
def test_a_table_of_flow_and_hours(calculator, text):
    bins = [{"flow": 100, "hours": 2190}, {"flow": 50, "hours": 6570}]
    assert parsed(calculator, text)["profile"] == {"bins": bins}


@pytest.mark.parametrize("text", ["Flow (%),Hours\n100,500\n50,3000", "Load,Hours\n100%,500\n50%,3000"])
def test_flows_as_shares_of_the_design_flow(calculator, text):
    bins = [{"flow_pct": 100, "hours": 500}, {"flow_pct": 50, "hours": 3000}]
    assert parsed(calculator, text)["profile"] == {"bins": bins}


def test_more_hours_than_a_year_has_are_refused(calculator):
    assert "8784" in refused(calculator, "Flow (m3/h),Hours\n100,5000\n50,5000", ROUTE)[0]["message"]
