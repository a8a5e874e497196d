"""A duty's shortlist, and its pump's data sheet."""

from collections.abc import Iterator

from pumpsel.reports import words
from pumpsel.reports.blocks import Block, Column, Heading, Paragraph, Picture, Remarks, Table
from pumpsel.reports.words import Json, amount, sentence, sentences, unit
from pumpsel.schemas.units import Units

_RANKED_BY = {
    "energy": "annual energy",
    "life_cycle_cost": "life-cycle cost",
    "efficiency": "wire-to-water efficiency",
    "bep": "nearness to best efficiency",
}
_ORIGINS = {
    "manufacturer": "from its maker",
    "digitized": "digitized",
    "generic": "generic: modelled, not a product",
}


def _name(pump: Json) -> str:
    return words.marked(
        words.one_line(f"{pump['manufacturer']} {pump['model']}"), pump["origin"] == "generic"
    )


def shortlist(duty: Json, units: Units) -> Iterator[Block]:
    if not (listed := duty["shortlist"]):
        return
    own, found = bool(duty["input"]["pumps"]), listed["candidates"]
    yield Heading("Shortlist, for comparison" if own else "Shortlist")
    control = words.mid_sentence(words.control_name(listed["control"]))
    ranked = _RANKED_BY.get(listed["rank_by"], listed["rank_by"])
    rows = [candidate | {"rank": rank} for rank, candidate in enumerate(found, 1)]
    rows += [listed["benchmark"] | {"rank": ""}] if listed["benchmark"] else []
    yield Table(
        "Shortlist",
        _candidate_columns(listed["currency"], units),
        rows,
        f"The best {len(found)} of {listed['qualified']} that qualify, by {ranked}; a year with {control}",
        strong=lambda row: row["rank"] == 1 and not own,
        alert=lambda row: bool(row["unmet_hours"]),
    )
    if found and all(candidate["pump"]["origin"] == "generic" for candidate in found):
        yield Paragraph(
            "All of these are generic: modelled curves that show what to look for, not products.", "small"
        )
    if listed["benchmark"]:
        yield Paragraph(
            "The last line shows what a well-matched pump would use; it cannot be bought.", "small"
        )
    if not found:
        yield Paragraph("No pump in the catalogue qualifies.")
    columns = [
        Column("Pump", lambda miss: _name(miss["pump"])),
        Column("Why not", lambda miss: sentence(miss["message"])),
    ]
    yield Table(
        "Near misses", columns, listed["near_misses"], "Near misses", medium="sheets" if found else "both"
    )
    rejected = [
        f"{reason.replace('_', ' ').replace('npsh', 'NPSH')} ({count})"
        for reason, count in listed["rejected"].items()
    ]
    yield Paragraph(f"Pumps rejected: {', '.join(rejected)}." * bool(rejected), "small")
    if not found:
        yield Remarks("Suggestions", sentences(listed["suggestions"]))


def _candidate_columns(currency: str | None, units: Units) -> list[Column]:
    def pump(row: Json) -> str:
        several = f"{row['count']} × {{}}, in {row['arrangement']}" if row["count"] > 1 else "{}"
        stages = f", {row['duty']['stages']}\xa0stages" * (row["duty"]["stages"] > 1)
        return several.format(_name(row["pump"]) + stages) + " (benchmark)" * (row["rank"] == "")

    return [
        Column("No.", "rank", decimals=0),
        Column("Pump", pump),
        Column("Speed", "duty.speed_rpm", "rpm", 0),
        Column("Impeller", "impeller", unit("diameter", units), 2 if units == "us" else 1),
        Column("Efficiency", "duty.efficiency_pct", "%", 1),
        Column("Wire to water", "duty.overall_efficiency_pct", "%", 1, "sheets"),
        Column("Of BEP", "duty.bep_ratio_pct", "%", 0),
        Column("NPSHr", "duty.npshr", unit("head", units), medium="sheets"),
        Column("Motor", "duty.motor.rating", unit("power", units), medium="sheets"),
        Column("Energy", "energy_kwh", "kWh"),
        Column("Cost", "cost", currency),
        Column("VFD saves", "vfd_savings.pct", "%", 0),
        Column("Price", "price", medium="sheets"),
        Column("Price's currency", "currency", medium="sheets"),
        Column("Life cycle", "life_cycle_cost", currency),
        Column("Unmet", lambda row: row["unmet_hours"] or None, "h", 0, "pages"),
        Column("Demand unmet", "unmet_hours", "h", 0, "sheets"),
        Column("Reason", lambda row: sentence(row["reason"]), medium="sheets"),
        Column("Warnings", lambda row: " ".join(sentences(row["warnings"])), medium="sheets"),
    ]


def data_sheet(duty: Json, stored: list[Json], units: Units) -> Iterator[Block]:
    chart, point = duty["charts"]["pump"], duty["energy"]["operating_point"]
    best = None if duty["input"]["pumps"] else duty["shortlist"]["candidates"][0]
    by_id = {pump["id"]: pump for pump in stored}
    entries = best["pumps"] if best else duty["input"]["pumps"]
    pumps = [by_id.get(entry["id"]) or {"curves": [entry["curve"]]} for entry in entries]
    yield Heading("Pump data sheet")
    yield Picture("pump", chart, "The pump's curves on the system curve")
    several = len(pumps) > 1
    rows = [best["duty"] | {"point": "At design flow"}] if best else []
    for place, figures in enumerate(point["pumps"], 1):
        rows.append(figures | {"point": f"Pump {place}" if several else "Unthrottled"})
    caption = "Each pump" if chart["station"] else "The pump"
    caption += " at full speed" if best else " at full speed, unthrottled"
    yield Table("Data sheet", _figure_columns(units, named=len(rows) > 1), rows, caption, upright=True)
    if chart["station"] and point["status"] == "ok":
        flow, head = amount(point["flow"], unit("flow", units)), amount(point["head"], unit("head", units))
        power = (
            "" if point["input_power_kw"] is None else f", and draw {amount(point['input_power_kw'], 'kW')}"
        )
        yield Paragraph(f"Together and unthrottled, the pumps give {flow} at {head}{power}.")
    lines = [f"Pump {place}: " * several + _provenance(pump) for place, pump in enumerate(pumps, 1)]
    yield Paragraph("\n".join(lines), "small")
    yield _curve_points(pumps, units)


def _provenance(pump: Json) -> str:
    if "id" not in pump:
        return "The curve was given in the project."
    name = words.one_line(f"{pump['manufacturer']} {pump['model']}")
    source = f" Source: {words.clipped(pump['source'], 300)}" if pump["source"] else ""
    return f"{name}, number {pump['id']} in the catalogue. The curve is {_ORIGINS[pump['origin']]}.{source}"


def _figure_columns(units: Units, named: bool) -> list[Column]:
    flow, head, power = unit("flow", units), unit("head", units), unit("power", units)
    return [
        Column("Point", "point", medium="both" if named else "sheets"),
        Column("Flow", "flow", flow),
        Column("Head", "head", head),
        Column("Efficiency", "efficiency_pct", "%", 1),
        Column("Wire-to-water efficiency", "overall_efficiency_pct", "%", 1),
        Column("Shaft power", "shaft_power", power),
        Column("Electrical input", "input_power_kw", "kW"),
        Column("Flow, of BEP flow", "bep_ratio_pct", "%", 0),
        Column("Operating region", "region"),
        Column("NPSH required", "npshr", head),
        Column("NPSH available", "npsha", head),
        Column("Speed", "speed_rpm", "rpm", 0),
        Column("Impeller", "impeller", unit("diameter", units), 3 if units == "us" else 1),
        Column("Stages", "stages", decimals=0),
        Column("BEP flow", "bep.flow", flow),
        Column("BEP head", "bep.head", head),
        Column("BEP efficiency", "bep.efficiency_pct", "%", 1),
        Column("Minimum flow", "min_flow", flow),
        Column("Highest shaft power", "motor.max_shaft_power", power),
        Column("Motor rating", "motor.rating", power),
        Column("Motor load", "motor.load_pct", "%", 0),
    ]


def _curve_points(pumps: list[Json], units: Units) -> Table:
    series = {
        "head": ("Head", unit("head", units)),
        "efficiency_pct": ("Efficiency", "%"),
        "shaft_power": ("Shaft power", unit("power", units)),
        "input_power_kw": ("Electrical input", "kW"),
        "npshr": ("NPSHr", unit("head", units)),
    }
    rows = []
    for place, pump in enumerate(pumps, 1):
        name = _name(pump) if "id" in pump else f"Given curve {place}"
        for curve in pump["curves"]:
            form = {key: curve[key] for key in ("speed_rpm", "impeller", "stages")} | {"pump": name}
            by_flow: dict[float, list[Json]] = {}
            for key in series:
                for flow, value in curve[key] or ():
                    alike = by_flow.setdefault(flow, [])
                    if all(key in row for row in alike):
                        alike.append(form | {"flow": flow})
                    next(row for row in alike if key not in row)[key] = value
            rows += [row for flow in sorted(by_flow) for row in by_flow[flow]]
    columns = [
        Column("Pump", "pump"),
        Column("Speed", "speed_rpm", "rpm", 0),
        Column("Impeller", "impeller", unit("diameter", units)),
        Column("Stages", "stages", decimals=0),
        Column("Flow", "flow", unit("flow", units)),
        *(Column(name, key, unit_name) for key, (name, unit_name) in series.items()),
    ]
    return Table("Curves", columns, rows, medium="sheets")
