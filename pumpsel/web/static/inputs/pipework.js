// Pipes, fittings, equipment and branches, row by row.
import { fold, h } from "../lib/dom.js";
import { row } from "../lib/fields.js";
import { words } from "../lib/format.js";
import { reference } from "../lib/reference.js";

const SIDES = [
  ["discharge", "Discharge"],
  ["suction", "Suction"],
];
const LOSSES = { head: "Head", pressure_drop: "Pressure", kv: "Kv", cv: "Cv" };
const FRACTIONS = { 0.125: "⅛", 0.25: "¼", 0.375: "⅜", 0.5: "½", 0.75: "¾" };
const required = true;

const nominal = (nps) => `NPS ${Math.floor(nps) || ""}${FRACTIONS[nps % 1] ?? ""}`;
const distinct = (values) => [...new Set(values)];

/** By its bore, or by a nominal size and a schedule. */
function size(f, path) {
  const { nps, schedule } = f.get(path);
  const table = reference["pipe-sizes"];
  const schedulesOf = (size) =>
    distinct(table.filter((item) => item.nps === size).map((item) => item.schedule));
  const sizes = distinct(table.map((item) => item.nps)).sort((a, b) => a - b);
  const pick = (chosen) => {
    if (!chosen) return f.swap(path, ["nps", "schedule"], { diameter: undefined });
    const made = schedulesOf(chosen);
    f.swap(path, ["diameter"], {});
    Object.assign(f.get(path), {
      nps: chosen,
      schedule: [schedule, "40"].find((name) => made.includes(name)) ?? made[0],
    });
  };
  return [
    f.select(`${path}.nps`, "Size", [[undefined, "By bore"], ...sizes.map((n) => [n, nominal(n)])], {
      pick,
      redraw: true,
    }),
    nps
      ? f.select(
          `${path}.schedule`,
          "Schedule",
          schedulesOf(nps).map((name) => [name, name]),
          { value: schedule ?? "40" },
        )
      : f.number(`${path}.diameter`, "Bore", { required }),
  ];
}

function pipe(f, path, sided) {
  const materials = reference.materials.map(({ name }) => [name, words(name)]);
  const types = reference.fittings.map(({ type, description }) => [type, description]);
  const fitting = (at) =>
    row(
      f.select(`${at}.type`, "Fitting", types, { span: 5 }),
      f.number(`${at}.count`, "Count", { usual: 1, span: 1 }),
    );
  const given = f.get(path);
  const more = [
    row(
      f.text(`${path}.name`, "Name"),
      sided && f.select(`${path}.side`, "Side", SIDES),
      f.number(`${path}.equivalent_length`, "Extra length", { usual: 0 }),
    ),
    row(
      f.number(`${path}.roughness`, "Roughness", { placeholder: "by material" }),
      f.number(`${path}.hazen_williams_c`, "or Hazen-W. C"),
      f.number(`${path}.friction_factor`, "or Darcy f"),
    ),
  ];
  const open =
    given.side === "suction" ||
    Boolean(given.equivalent_length) ||
    [given.roughness, given.hazen_williams_c, given.friction_factor].some((value) => value !== undefined);
  return [
    row(f.number(`${path}.length`, "Length", { required }), size(f, path)),
    row(
      f.select(`${path}.material`, "Material", materials, {
        span: 4,
        value: given.material ?? "commercial_steel",
      }),
      f.number(`${path}.k`, "Extra K", { usual: 0 }),
    ),
    f.rows(`${path}.fittings`, "Fitting", fitting, "line"),
    h(
      "div",
      { class: "tail" },
      fold(sided ? "Name, side, roughness" : "Name, roughness", more, { key: `${path} more`, open }),
      f.adder(`${path}.fittings`, "Add fitting", { type: "elbow_90", count: 1 }),
    ),
  ];
}

function equipment(f, path, sided) {
  const [loss, chooser] = f.oneOf(path, "Loss as", LOSSES);
  const given = f.get(path);
  const more = [
    row(
      f.number(`${path}.at_flow`, "At flow", { placeholder: "design" }),
      f.number(`${path}.exponent`, "Flow exponent", { usual: 2 }),
      sided && f.select(`${path}.side`, "Side", SIDES),
    ),
    f.check(`${path}.control_valve`, "This is a control valve"),
  ];
  const open = given.side === "suction" || given.at_flow !== undefined || given.exponent !== undefined;
  return [
    row(
      f.text(`${path}.name`, "Equipment"),
      chooser,
      f.number(`${path}.${loss}`, "Loss", { required, ...lossLabel(loss) }),
    ),
    fold("Rated flow, control valve", more, { key: `${path} more`, open }),
  ];
}

const lossLabel = (loss) => ({ kv: { unit: "as Kv" }, cv: { unit: "as Cv" } })[loss];

/** The common pipework at `system`, or that of a branch, which has no suction side and no branches. */
export function pipework(f, path = "system") {
  const common = path === "system";
  const branch = (at) => [
    row(
      f.text(`${at}.name`, "Parallel branch", { span: 4 }),
      f.number(`${at}.design_flow`, "Flow", { required }),
    ),
    pipework(f, at),
  ];
  return [
    f.rows(`${path}.pipes`, "Pipe", (at) => pipe(f, at, common)),
    f.rows(`${path}.equipment`, "Equipment", (at) => equipment(f, at, common)),
    common && f.rows("system.branches", "Branch", branch, "branch"),
    h(
      "div",
      { class: "actions" },
      f.adder(`${path}.pipes`, "Add pipe", { material: "commercial_steel" }),
      f.adder(`${path}.equipment`, "Add equipment", {}),
      common && f.adder("system.branches", "Add branch", {}),
    ),
  ];
}
