// A pump's curves as they were given.
import { table } from "../lib/dom.js";
import { fixed, number, size } from "../lib/format.js";
import { unitOf } from "../lib/units.js";

const SERIES = {
  efficiency_pct: "efficiency",
  shaft_power: "shaft power",
  input_power_kw: "electrical power",
  npshr: "NPSHr",
};

/** The highest flow (axis 0) or value (axis 1) of a series, over all the curves. */
const highest = (curves, series, axis) =>
  curves.flatMap((curve) => curve[series]).reduce((most, point) => Math.max(most, point[axis]), 0);

/** How far a row's curves, `curvesOf(row)`, go in flow and in head. */
export const reachColumns = (curvesOf, units) => [
  { title: "Flow to", unit: unitOf("flow", units), cell: (row) => number(highest(curvesOf(row), "head", 0)) },
  { title: "Head to", unit: unitOf("head", units), cell: (row) => number(highest(curvesOf(row), "head", 1)) },
];

function holds(curve) {
  const given = Object.keys(SERIES).filter((name) => curve[name]);
  return `${curve.head.length} points of head${given.length ? `; ${given.map((name) => SERIES[name]).join(", ")}` : " only"}`;
}

export function curveTable(curves, units, lastColumn) {
  const columns = [
    { title: "Given", text: true, cell: holds },
    { title: "Impeller", unit: unitOf("diameter", units), cell: (curve) => size(curve.impeller) },
    { title: "Speed", unit: "rpm", cell: (curve) => fixed(curve.speed_rpm) },
    curves.some((curve) => curve.stages > 1) && { title: "Stages", cell: (curve) => curve.stages ?? 1 },
    ...reachColumns((curve) => [curve], units),
    lastColumn,
  ];
  return table("Curves", columns, curves);
}
