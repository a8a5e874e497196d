"""One curve, H = 40 − Q²/1000, saved in every way; and several curves, laid out in every way."""

import pytest
from pytest import approx

from tests.support.duties import codes
from tests.support.files import SAMPLES, flat, only_curve, preview, workbook

HEAD = [[0, 40], [50, 37.5], [100, 30], [150, 17.5]]
EFFICIENCY = [[0, 0], [50, 60], [100, 80], [150, 60]]
PLAIN = "Flow [m³/h],Head [m],Efficiency [%]\n0,40,0\n50,37.5,60\n100,30,80\n150,17.5,60\n"
GERMAN = (
    "Förderstrom [m³/h];Förderhöhe [m];Wirkungsgrad [%]\r\n"
    "0;40;0\r\n50;37,5;60\r\n100;30;80\r\n150;17,5;60\r\n"
)
ROWS = [["Q [m³/h]", "H [m]", "Eff [%]"], [0, 40, 0], [50, 37.5, 60], [100, 30, 80], [150, 17.5, 60]]
FRACTIONS = [ROWS[0], *([flow, head, share / 100] for flow, head, share in ROWS[1:])]

FORMS = {
    "utf-8": PLAIN,
    **{name: GERMAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850")},
    "tabs": PLAIN.replace(",", "\t"),
    "tabs and decimal commas": GERMAN.replace(";", "\t"),
    "quoted decimal commas": '"Q (m3/h)","H (m)","Eff"\n0,40,0\n50,"37,5",60\n100,30,80\n150,"17,5",60',
    "aligned by spaces": "Flow (m3/h)   Head (m)   Eff (%)\n"
    "   0   40.0    0\n  50   37.5   60\n 100   30.0   80\n 150   17.5   60\n",
    "single spaces": "Q[m3/h] H[m] eta[%]\n0 40 0\n50 37.5 60\n100 30 80\n150 17.5 60\n",
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "sep line": "sep=;\n" + GERMAN,
    "capitals": PLAIN.upper(),
    "percent signs": "Q (m3/h),H (m),Efficiency\n0,40,0%\n50,37.5,60 %\n100,30,80%\n150,17.5,60%\n",
    "units in the cells": "Q,H,Eff\n0 m3/h,40 m,0\n50 m3/h,37.5 m,60\n100 m3/h,30 m,80\n150 m3/h,17.5 m,60\n",
    "fractions": "Q (m3/h),H (m),eta\n0,40,0\n50,37.5,0.6\n100,30,0.8\n150,17.5,0.6\n",
    "titles": "Flow test of the pump\nPrinted 2026-01-05,,\n\n" + PLAIN,
    "a duty point above": "Flow (m3/h),Head (m)\n100,30\n\n" + PLAIN,
    "units in a second row": PLAIN.replace(PLAIN.split("\n")[0], "Flow,Head,Efficiency\nm³/h,m,%"),
    "names over symbols": PLAIN.replace(
        PLAIN.split("\n")[0], "Capacity,Total head,Efficiency\nQ,H,η\n(m3/h),(m),(%)"
    ),
    "units in a title": PLAIN.replace(PLAIN.split("\n")[0], "# Flow in m3/h; head in m\nQ,H,Eff"),
    "empty, short and trailing rows": PLAIN.replace("\n50", "\n\n,,\n25\n50") + ",,\nSource: test bed 3\n",
    "a remark among the rows": PLAIN.replace("\n100", "\n# valve changed\n100"),
    "a summary row": PLAIN + "Max,40,80\n",
    "a row of totals": "".join(f",{line}\n" for line in PLAIN.splitlines()) + "Total,300,125,200",
    "full-width digits": PLAIN.replace("37.5", "３７．５"),
    "rows of zeros": "Q (m3/h),H (m),Eff (%)\n0,40,0\n50,37.5,60\n100,30,80\n150,17.5,60\n0,0,\n0,0,",
    "notes beside the table": PLAIN.replace("[%]\n0,40,0", "[%],,Model,X\n0,40,0,,Speed,2900"),
    "spaces within the headers": "Flow rate(m3/h) Head(m) Eff(%)\n0 40 0\n50 37.5 60\n100 30 80\n150 17.5 60",
    "commas of two kinds": "Q (m3/h), H (m), Eff\n0, 40, 0\n50, 37,5, 60\n100, 30, 80\n150, 17,5, 60",
    "a repeated header": PLAIN.replace("\n100", "\n" + PLAIN.split("\n")[0] + "\n100"),
    "empty columns": "".join(f",,{line},\n" for line in PLAIN.splitlines()),
    "descending": "\n".join([PLAIN.splitlines()[0], *PLAIN.splitlines()[:0:-1]]),
    "other columns": "No,Eff (%),Note,H (m),Suction pressure (bar),Q (m3/h)\n"
    "1,0,shut,40,1,0\n2,60,,37.5,1,50\n"
    "3,80,best,30,1,100\n4,60,,17.5,1,150\n",
    "both units": "Q (m3/h),Q (gpm),H (m),H (ft),Eff %\n0,0,40,131,0\n50,220,37.5,123,60\n100,440,30,98,80\n"
    "150,660,17.5,57,60\n",
    "rows for columns": "Flow (m3/h),0,50,100,150\nHead (m),40,37.5,30,17.5\nEfficiency (%),0,60,80,60\n",
    "rows for columns, with units": "Q;m3/h;0;50;100;150\nH;m;40;37,5;30;17,5\nEta;%;0;60;80;60\n",
    "a table for each series": "Head curve\nQ (m3/h),H (m)\n0,40\n50,37.5\n100,30\n150,17.5\n\n"
    "Efficiency curve\nQ (m3/h),Eff (%)\n0,0\n50,60\n100,80\n150,60\n",
    "xlsx": workbook({"Curve": ROWS}),
    "a later sheet": workbook({"Cover": [["Offer 17"], ["Pages", 2]], "Curve": ROWS}),
    "a hidden sheet": workbook({"Old": [ROWS[0], [0, 9, 0], [5, 4, 50]], "Curve": ROWS}, hidden=["Old"]),
    "a sheet for each series": workbook({"H": [row[:2] for row in ROWS], "Eta": [row[::2] for row in ROWS]}),
    "cells formatted as percent": workbook({"Curve": FRACTIONS}, {2: "0%"}),
    "numbers as text": workbook({"Curve": [[str(cell).replace(".", ",") for cell in row] for row in ROWS]}),
    "xls": (SAMPLES / "curve.xls").read_bytes(),
    "ods": (SAMPLES / "curve.ods").read_bytes(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_curve(calculator, form):
    curve = only_curve(calculator, FORMS[form])
    assert (curve["head"], curve["efficiency_pct"]) == (HEAD, EFFICIENCY)


@pytest.mark.parametrize(
    "rows",
    [
        '0,300\n"2,000",292\n"4,000",270.5',
        "0;300\n2.000;292\n4.000;270,5",
        "0\t300\n2 000\t292\n4 000\t270,5",
        "0\t300\n2'000\t292\n4'000\t270.5",
        "0;300\n2.000,0;292\n4.000,0;270,5",
        "0\t300\n2,000\t292\n4,000\t270",
    ],
)
def test_thousands_separators(calculator, rows):
    header = next(mark for mark in "\t;," if mark in rows).join(["Flow (gpm)", "Head (ft)"])
    curve = only_curve(calculator, f"{header}\n{rows}", units="us")
    assert [flow for flow, _ in curve["head"]] == [0, 2000, 4000]


def test_three_decimals_are_not_thousands(calculator):
    curve = only_curve(calculator, "Q (l/s);H (m)\n0,000;12,500\n1,250;11,000\n2,500;8,125")
    assert curve["head"] == [[0, 12.5], [4.5, 11], [9, 8.125]]


def test_a_point_in_a_comma_separated_file_is_a_decimal_point(calculator):
    assert only_curve(calculator, "Q (m3/h),H (m)\n1.125,40\n500,30\n900,20")["head"][0] == [1.125, 40]


def test_us_units_and_powers(calculator):
    curve = only_curve(calculator, "Capacity (gpm),TDH (ft),BHP\n0,120,10\n500,100,17\n800,60,20")
    assert curve["head"][1] == approx([113.562, 30.48], rel=1e-5)
    assert curve["shaft_power"][0][1] == approx(7.457, rel=1e-4)


def test_pressure_becomes_head_and_a_water_column_is_head(calculator):
    assert only_curve(calculator, "Q m3/h;Δp bar\n0;4\n90;3")["head"][1] == approx([90, 30.647], rel=1e-4)
    curve = only_curve(calculator, "Vazão (m³/h);Altura (mca);Potência (cv)\n0;40;5\n30;30;7")
    assert curve["head"][1] == [30, 30]
    assert curve["shaft_power"][0][1] == approx(5 * 0.73549875)


def test_both_powers_and_both_efficiencies_are_told_apart(calculator):
    text = "Q [m3/h],H [m],P1 [kW],P2 [kW],Overall eff [%],Pump eff [%]\n0,40,7,6,0,0\n100,30,11.3,10.2,72,80"
    curve = only_curve(calculator, text)
    assert [curve[name][1][1] for name in ("input_power_kw", "shaft_power", "efficiency_pct")] == [
        11.3,
        10.2,
        80,
    ]


def test_an_overall_efficiency_alone_gives_the_input_power(calculator):
    curve = only_curve(calculator, "Q [m3/h],H [m],Overall efficiency [%]\n0,40,0\n50,37.5,50\n100,30,70")
    assert curve["efficiency_pct"] is None
    assert curve["input_power_kw"][-1] == approx([100, 998.2 * 9.80665 * 100 / 3600 * 30 / 0.7 / 1000])


def test_an_efficiency_that_leaves_no_motor_loss_settles_what_the_power_is(calculator):
    rows = "\n0,40,6,0\n50,37.5,8.5,60\n100,30,10.2,80"
    wire = only_curve(calculator, "Q (m3/h),H (m),Electrical power (kW),Efficiency (%)" + rows)
    assert (wire["input_power_kw"][0], wire["efficiency_pct"]) == ([0, 6], None)
    shaft = only_curve(calculator, "Q (m3/h),H (m),Power input (kW),Pump efficiency (%)" + rows)
    assert (shaft["shaft_power"][0], shaft["input_power_kw"]) == ([0, 6], None)


def test_digitized_names_give_impeller_and_stages(calculator):
    text = "132_2_head,,132_3_head,,all_1_npsh,,132_all_eff,\nX,Y,X,Y,X,Y,X,Y\n"
    text += "0,40,0,60,9,1,9,20\n99,30,99,45,80,3,90,60"
    curves = preview(calculator, text, flow_unit="m3/h", head_unit="m")["pumps"][0]["curves"]
    found = [(c["impeller"], c["stages"], c["npshr"][1], c["efficiency_pct"][1]) for c in curves]
    assert found == [(132, stages, [80, 3], [90, 60]) for stages in (2, 3)]


def test_a_flow_column_for_each_series(calculator):
    text = "Q (m3/h),H (m),Q (l/s),NPSH (m)\n0,40,10,2\n50,37.5,40,6\n100,30\n150,17.5,,"
    curve = only_curve(calculator, text)
    assert (curve["head"], curve["npshr"]) == (HEAD, [[36, 2], [144, 6]])


def test_repeated_flows_are_kept(calculator):
    assert only_curve(calculator, PLAIN + "100,30.2,80")["head"][2:4] == [[100, 30], [100, 30.2]]


def test_noise_just_below_zero_is_zero_and_is_said(calculator):
    answer = preview(calculator, PLAIN.replace("\n0,40,0", "\n-0.3,40,-0.2"))
    assert answer["pumps"][0]["curves"][0]["head"] == HEAD
    assert "noise_below_zero" in codes(answer)


def test_measured_speeds_make_one_curve(calculator):
    curve = only_curve(calculator, "Speed (rpm),Q (m3/h),H (m)\n2950,0,40\n2930,50,37.5\n2910,100,30")
    assert (curve["speed_rpm"], len(curve["head"])) == (2930, 3)


@pytest.mark.parametrize(
    "titles",
    [
        "Manufacturer,Acme\nModel,EX 80\nSpeed,2900,rpm\nImpeller,174 mm\nMotor,11 kW 160 mm frame\n",
        "Hersteller: Acme\nTyp: EX 80\nDrehzahl: 2900 1/min\nLaufrad: Ø 174 mm\n",
        "Make:,Acme,Model:,EX 80\nSpeed (rpm),2900,Impeller (mm),174\n",
        "# Manufacturer: Acme\nEX 80 - 2900 rpm - 174 mm\n",
    ],
)
def test_rows_above_the_header_name_the_pump(calculator, titles):
    [pump] = preview(calculator, titles + PLAIN)["pumps"]
    [curve] = pump["curves"]
    assert (pump["manufacturer"], pump["model"], curve["speed_rpm"], curve["impeller"]) == (
        "Acme",
        "EX 80",
        2900,
        174,
    )


def test_names_come_from_the_options_or_else_stand_in_with_a_warning(calculator):
    answer = preview(calculator, PLAIN, name="curves/EX 65.csv")
    assert (answer["pumps"][0]["manufacturer"], answer["pumps"][0]["model"]) == ("Unknown", "EX 65")
    assert "assumed_name" in codes(answer)
    answer = preview(calculator, "Model,Old\n" + PLAIN, manufacturer="Acme", model="New", speed_rpm=1450)
    [pump] = answer["pumps"]
    assert (pump["manufacturer"], pump["model"], pump["curves"][0]["speed_rpm"]) == ("Acme", "New", 1450)
    assert not answer["warnings"]


def table(header, large="0,40\n100,30", small="0,32\n90,24"):
    return header.format(large=large, small=small)


IMPELLERS = {
    "a head column each": "Q (m3/h),H 200 mm (m),H 180 mm (m)\n0,40,32\n90,,24\n100,30,",
    "bare diameters": "Q (m3/h),Head Ø200 (m),Head Ø180 (m)\n0,40,32\n90,,24\n100,30,",
    "names with underscores": "flow_m3h,head_m_200,head_m_180\n0,40,32\n90,,24\n100,30,",
    "a merged header above": ",Head (m),\nQ (m3/h),200 mm,180 mm\n0,40,32\n90,,24\n100,30,",
    "diameters below": "Q (m3/h),Head (m),\n,200,180\n0,40,32\n90,,24\n100,30,",
    "a pair of columns each": "200 mm,,180 mm,\nQ (m3/h),H (m),Q (m3/h),H (m)\n0,40,0,32\n100,30,90,24",
    "a keyed row above": "Impeller (mm),200,,180,\n,Q (m3/h),H (m),Q (m3/h),H (m)\n,0,40,0,32\n,100,30,90,24",
    "an impeller column": "Impeller (mm),Q (m3/h),H (m)\n200,0,40\n180,0,32\n200,100,30\n180,90,24",
    "named on the first row": "Model,Impeller (mm),Q (m3/h),H (m)\nA,200,0,40\n,,100,30\n,180,0,32\n,,90,24",
    "titles among the rows": table("Q (m3/h),H (m)\nImpeller 200 mm\n{large}\n\n180 mm\n{small}"),
    "keys among the rows": table("Impeller (mm),200\nQ (m3/h),H (m)\n{large}\nImpeller (mm),180\n{small}"),
    "a table each": table("EX 1\nØ200 mm\nQ (m3/h),H (m)\n{large}\n\nØ180 mm\nQ (m3/h),H (m)\n{small}"),
    "a sheet each": workbook(
        {"200 mm": [ROWS[0][:2], [0, 40], [100, 30]], "180 mm": [ROWS[0][:2], [0, 32], [90, 24]]}
    ),
}


@pytest.mark.parametrize("layout", IMPELLERS)
def test_impellers_of_one_pump(calculator, layout):
    [pump] = preview(calculator, IMPELLERS[layout])["pumps"]
    heads = {curve["impeller"]: flat(curve["head"]) for curve in pump["curves"]}
    assert heads == {200: [0, 40, 100, 30], 180: [0, 32, 90, 24]}


MODELS = {
    "named on the first row": "Model,Q (m3/h),H (m)\nEX 1,0,40\n,100,30\nEX 2,0,32\n,90,24",
    "typed with other spaces": "Model,Q (m3/h),H (m)\nEX\u00a01,0,40\nEX 1,100,30\nEX  2,0,32\nEX 2 ,90,24",
    "named on a row of its own": "Type,Q (m3/h),H (m)\nEX 1\n,0,40\n,100,30\nEX 2\n,0,32\n,90,24",
    "a head column each": "Q (m3/h),EX 1 head (m),EX 2 head (m)\n0,40,32\n90,,24\n100,30,",
    "a pair of columns each": "EX 1,,EX 2,\nQ (m3/h),H (m),Q (m3/h),H (m)\n0,40,0,32\n100,30,90,24",
    "titles among the rows": table("Q (m3/h),H (m)\nEX 1\n{large}\nEX 2\n{small}"),
    "a table each": table("Model: EX 1\nQ (m3/h),H (m)\n{large}\n\nModel: EX 2\nQ (m3/h),H (m)\n{small}"),
    "a brochure": "Model,Q m3/h,0,90,100\n,Q l/min,0,1500,1667\nEX 1,H m,40,-,30\nEX 2,,32,24,-",
    "a curve column": "Model,Curve,Q (m3/h),H (m)\nEX,1,0,40\nEX,1,100,30\nEX,2,0,32\nEX,2,90,24",
    "a row each, as in a brochure": "Model,Q (m3/h),0,90,100\nEX 1,H (m),40,-,30\nEX 2,H (m),32,24,-",
    "a sheet each": workbook(
        {"EX 1": [ROWS[0][:2], [0, 40], [100, 30]], "EX 2": [ROWS[0][:2], [0, 32], [90, 24]]}
    ),
}


@pytest.mark.parametrize("layout", MODELS)
def test_several_models(calculator, layout):
    pumps = preview(calculator, MODELS[layout])["pumps"]
    heads = {pump["model"]: [flat(curve["head"]) for curve in pump["curves"]] for pump in pumps}
    assert heads == {"EX 1": [[0, 40, 100, 30]], "EX 2": [[0, 32, 90, 24]]}


def test_a_new_model_keeps_nothing_of_the_one_above(calculator):
    text = "Make,Model,Speed (rpm),Q (m3/h),H (m)\nAcme,A,2900,0,40\n,,,100,30\n,B,,0,32\n,,,90,24"
    pumps = preview(calculator, text)["pumps"]
    assert [(pump["manufacturer"], pump["curves"][0]["speed_rpm"]) for pump in pumps] == [
        ("Acme", 2900),
        ("Acme", None),
    ]


def test_each_impeller_gets_its_own_efficiency_and_all_get_the_npsh(calculator):
    text = (
        "Q (m3/h),H 200mm (m),H 180mm (m),Eff 180mm (%),Eff 200mm (%),NPSHr (m)\n"
        "0,40,32,0,0,1\n50,37,29,55,60,2\n100,30,22,70,80,3"
    )
    curves = preview(calculator, text)["pumps"][0]["curves"]
    found = [(curve["impeller"], curve["efficiency_pct"][-1][1], curve["npshr"][-1][1]) for curve in curves]
    assert found == [(200, 80, 3), (180, 70, 3)]


def test_webplotdigitizer_pairs(calculator):
    text = (
        "200_head,,180_head,,all_npsh,,200_eff,\nX,Y,X,Y,X,Y,X,Y\n"
        "0,40,0,32,20,2,50,60\n100,30,90,24,90,4,90,80\n150,17,,,,,,"
    )
    large, small = preview(calculator, text, flow_unit="m3/h", head_unit="m")["pumps"][0]["curves"]
    assert (large["impeller"], flat(large["head"])) == (200, [0, 40, 100, 30, 150, 17])
    assert (large["efficiency_pct"], small["efficiency_pct"]) == ([[50, 60], [90, 80]], None)
    assert large["npshr"] == small["npshr"] == [[20, 2], [90, 4]]


def test_a_dry_run_says_how_each_column_was_read(calculator):
    answer = preview(calculator, "Q (gpm),Note,TDH (ft),Amps\n0,x,40,3\n100,,30,4")
    read = [(column["column"], column["read_as"], column["unit"]) for column in answer["columns"]]
    assert read == [("A", "flow", "gpm"), ("B", None, None), ("C", "head", "ft"), ("D", None, None)]
    assert "unread_column" in codes(answer)
