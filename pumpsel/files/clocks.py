"""From the times on a log's clock to elapsed time, through its clock changes."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from pumpsel.arrays import Floats
from pumpsel.errors import InputError

HOUR = 3600
# One zone for each rule of clock changes that is in wide use, by the abbreviations that logs give it.
_ZONES = {
    "CET|CEST|MEZ|MESZ": "Europe/Berlin",
    "BST|WET|WEST": "Europe/London",
    "EET|EEST": "Europe/Athens",
    "EST|EDT": "America/New_York",
    "CST|CDT": "America/Chicago",
    "MST|MDT": "America/Denver",
    "PST|PDT": "America/Los_Angeles",
    "AEST|AEDT": "Australia/Sydney",
    "NZST|NZDT": "Pacific/Auckland",
}
_LOOK_EVERY = 7 * 24 * HOUR


def zone_named(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name.strip())
    except (ValueError, KeyError, OSError):
        raise InputError("timezone", "is not an IANA time zone, such as UTC or Europe/Rome") from None


def zone_in(text: str) -> ZoneInfo | None:
    """The zone that a header names, in full or by an abbreviation."""
    if found := re.search(r"\b(?:Europe|America|Asia|Africa|Australia|Pacific)/[A-Za-z_]{2,30}", text):
        try:
            return zone_named(found[0])
        except InputError:
            return None
    for abbreviations, name in _ZONES.items():
        if re.search(rf"(?<![A-Za-z])(?:{abbreviations})(?![A-Za-z])", text):
            return ZoneInfo(name)
    found = re.search(
        r"(?i)(?<![a-z])(?:UTC|GMT)(?![a-z]) ?([-+]\d\d?(?::?00)?(?![\d:])|(?![-+]| [-+]))", text
    )
    return found and fixed_zone(HOUR * int(found[1][:3].rstrip(":") or 0))


def fixed_zone(offset: float) -> ZoneInfo | None:
    hours, rest = divmod(offset, HOUR)
    if rest or not -12 <= hours <= 14:
        return ZoneInfo("Asia/Kolkata") if offset == 5.5 * HOUR else None
    return ZoneInfo(f"Etc/GMT{-int(hours):+d}" if hours else "UTC")


def zone_with_offsets(instants: Floats, offsets: Floats) -> ZoneInfo | None:
    """A zone whose clock shows what the log's does, at each of its instants."""
    if np.ptp(offsets) == 0:
        return fixed_zone(offsets[0])
    zones = map(ZoneInfo, _ZONES.values())
    return next((zone for zone in zones if (_offsets(zone, instants) == offsets).all()), None)


def zone_of_changes(shown: Floats) -> ZoneInfo | None:
    """A zone whose clock changes explain the hours that an otherwise even log skips or repeats."""
    steps = np.diff(shown)
    usual = np.median(steps)

    def disorder(times: Floats) -> tuple[int, int]:
        between = np.diff(times)
        return int((between <= 0).sum()), int((np.abs(between - usual) > HOUR / 2).sum())

    best, least = None, disorder(shown)
    if least == (0, 0):
        return None
    for zone in map(ZoneInfo, _ZONES.values()):
        instants = to_instants(shown, zone)
        if not np.isnan(instants).any() and disorder(instants) < least:
            best, least = zone, disorder(instants)
    return best


def to_instants(shown: Floats, zone: ZoneInfo) -> Floats:
    """Seconds since 1970 from the clock's; NaN where the clock never showed that time.

    Of an hour that is shown twice, the rows up to where the clock steps back are the first.
    """
    instants = shown - _offset(zone, shown.min() - _LOOK_EVERY)
    for moment, before, after in _changes(zone, shown.min() - _LOOK_EVERY, shown.max() + _LOOK_EVERY):
        later = shown >= moment + max(before, after)
        instants[later] = shown[later] - after
        between = np.flatnonzero(~later & (shown >= moment + min(before, after)))
        if after > before:
            instants[between] = np.nan
        elif len(back := np.flatnonzero(np.diff(shown[between]) <= 0)):
            # A log that was sorted by its text has each time twice in a row.
            second = between[back + 1] if len(back) > 1 else between[back[0] + 1 :]
            instants[second] = shown[second] - after
    return instants


def local_text(instant: float, zone: ZoneInfo) -> str:
    """ISO 8601, with an offset only where the clock shows this time twice."""
    moment = datetime.fromtimestamp(round(instant), zone)
    shown = moment if moment.fold else moment.replace(tzinfo=None)
    return shown.isoformat(timespec="seconds" if moment.second else "minutes")


def _offset(zone: ZoneInfo, instant: float) -> float:
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=float(instant))
    return (moment.astimezone(zone).utcoffset() or timedelta()).total_seconds()


def _offsets(zone: ZoneInfo, instants: Floats) -> Floats:
    offsets = np.full(len(instants), _offset(zone, instants.min()))
    for moment, _, after in _changes(zone, instants.min(), instants.max()):
        offsets[instants >= moment] = after
    return offsets


def _changes(zone: ZoneInfo, start: float, end: float) -> Iterator[tuple[int, float, float]]:
    """The instant of each clock change, and the offsets before and after it."""
    for low in range(int(start), int(end) + 1, _LOOK_EVERY):
        high = low + _LOOK_EVERY
        before, after = _offset(zone, low), _offset(zone, high)
        if before != after:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if _offset(zone, middle) == before else (low, middle)
            yield high, before, after
