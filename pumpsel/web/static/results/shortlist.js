// An answer of /shortlist: the candidates, the benchmark, and why the others were rejected.
import { RANKINGS } from "../inputs/options.js";
import { assumptions, badge, fold, h, hint, messages, table } from "../lib/dom.js";
import { CONTROLS, amount, counted, fixed, perYear, plain, size, total, words } from "../lib/format.js";
import { unitOf } from "../lib/units.js";

const REJECTIONS = {
  beyond_curve: "duty beyond the end of the curve",
  insufficient_head: "too little head",
  below_min_impeller: "would need too deep a trim",
  below_curve: "duty before the first published point",
  outside_region: "outside the accepted region",
  no_efficiency_data: "no efficiency data",
  inconsistent_curve: "efficiency and power disagree",
  viscosity_out_of_range: "liquid too viscous",
  npsh_margin: "too little NPSH margin",
};

/** For a warning that the page gives in another form. */
const except = (code, warnings) => warnings.filter((warning) => warning.code !== code);

const isGeneric = (pump) => pump.origin === "generic";

/** A generic pump has no maker, and is marked wherever it is named. */
export const pumpName = (pump) => [
  h("b", null, pump.model),
  " ",
  isGeneric(pump) ? badge("Generic", "generic") : h("span", { class: "note" }, pump.manufacturer),
];

/** How a candidate is to be ordered: "2 in parallel, 3 stages, 2 900 rpm, trimmed to 157 mm". */
export function formText({ pumps: [pump], count, arrangement, trimmed }, units) {
  const diameter = pump.impeller && amount(pump.impeller, "diameter", units, size);
  const parts = [
    count > 1 && `${count} in ${arrangement}`,
    pump.stages > 1 && `${pump.stages} stages`,
    pump.speed_rpm && `${fixed(pump.speed_rpm)}\u00a0rpm`,
    diameter && `${trimmed ? "trimmed to" : "impeller"} ${diameter}`,
  ];
  return parts.filter(Boolean).join(", ");
}

function candidates(answer, { isShown, isChosen, choose }) {
  const { units, currency, benchmark } = answer;
  const rows = [...answer.candidates, benchmark].filter(Boolean);
  const known = (figure) => rows.some((row) => figure(row) !== null);
  const money = perYear(currency);
  const priced = known((row) => row.cost);
  const name = (row) =>
    h(
      "label",
      { class: "pick" },
      h("input", {
        type: "radio",
        name: "candidate",
        checked: isChosen(row),
        "data-key": `pump ${row.pump.id}`,
        onchange: () => choose(row),
      }),
      h(
        "span",
        null,
        h("span", null, pumpName(row.pump), row === benchmark && [" ", badge("Benchmark")]),
        " ",
        h("small", null, formText(row, units)),
      ),
    );
  const bep = ({ duty }) =>
    h("span", { class: duty.region && duty.region !== "preferred" && "doubt" }, fixed(duty.bep_ratio_pct));
  const columns = [
    { title: "Pump", text: true, cell: name },
    { title: "Pump eff.", unit: "%", cell: (row) => fixed(row.duty.efficiency_pct, 1) },
    { title: "Flow", unit: "% of BEP", cell: bep },
    { title: "Motor", unit: unitOf("power", units), cell: (row) => plain(row.duty.motor.rating) },
    { title: "Energy", unit: "kWh/yr", cell: (row) => total(row.energy_kwh) },
    priced && { title: "Cost", unit: money, cell: (row) => total(row.cost) },
    {
      title: "VFD saves",
      unit: priced ? money : "kWh/yr",
      cell: (row) => total(row.vfd_savings[priced ? "cost" : "energy_kwh"]),
    },
    known((row) => row.life_cycle_cost) && {
      title: "Life cycle",
      unit: currency,
      cell: (row) => total(row.life_cycle_cost),
    },
  ];
  const below = (row) => {
    const warnings = except("generic_curve", row.warnings);
    const title = [
      h("span", null, row.reason),
      " ",
      h("span", { class: "doubt" }, counted(warnings.length, "warning")),
    ];
    return warnings.length
      ? fold(title, messages(warnings, "warning"), { key: `warnings ${row.pump.id}` })
      : row.reason;
  };
  const rowClass = (row) =>
    `candidate ${isShown(row) ? "shown" : ""} ${row === benchmark ? "benchmark" : ""}`;
  return rows.length > 0 && table("Candidates", columns, rows, { below, rowClass });
}

function rejected({ rejected: counts, near_misses, candidates }) {
  const reasons = Object.entries(counts).sort(([, a], [, b]) => b - a);
  const all = reasons.reduce((sum, [, count]) => sum + count, 0);
  const columns = [
    { title: "Nearest misses", text: true, cell: (miss) => pumpName(miss.pump) },
    { title: "Why", text: true, cell: (miss) => miss.message },
  ];
  const content = [
    h(
      "ul",
      { class: "legend" },
      reasons.map(([reason, count]) =>
        h("li", null, h("b", null, fixed(count)), ` ${REJECTIONS[reason] ?? words(reason)}`),
      ),
    ),
    near_misses.length > 0 && table("Near misses", columns, near_misses),
  ];
  const open = candidates.length === 0;
  return all > 0 && fold("Rejected, and why", content, { note: fixed(all), open, key: `rejected ${open}` });
}

export function shortlistResult(answer, choice) {
  const { units, qualified } = answer;
  const duty = `${amount(answer.design_head, "head", units)} at ${amount(answer.design_flow, "flow", units, plain)}`;
  const ranking = `Ranking: ${RANKINGS[answer.rank_by]}. Control: ${CONTROLS[answer.control]}.`;
  return [
    answer.candidates.length
      ? hint(`${answer.candidates.length} of ${counted(qualified, "pump")} for ${duty}. ${ranking}`)
      : h("p", { class: "verdict" }, `No pump meets ${duty}.`),
    messages(except("no_candidates", answer.warnings), "warning"),
    candidates(answer, choice),
    messages(answer.suggestions, "advice"),
    h("div", { class: "folds" }, rejected(answer), assumptions(answer)),
  ];
}
