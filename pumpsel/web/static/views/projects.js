// The stored projects, and the reports that were made of them.
import { blankProject, exampleProject } from "../example.js";
import { post, remove } from "../lib/api.js";
import { confirmed } from "../lib/dialogs.js";
import { button, fill, h, table } from "../lib/dom.js";
import { failure } from "../lib/errors.js";
import { row } from "../lib/fields.js";
import { Project, downloadReport, ifMatch } from "../lib/project.js";
import { listing } from "./listing.js";

// Local time, written as in ISO 8601.
const when = (time) =>
  h(
    "time",
    { datetime: time },
    new Date(time).toLocaleString("sv", { dateStyle: "short", timeStyle: "short" }),
  );

export function projectsView(selection) {
  const notice = h("div");
  const attempt = (job) => () => {
    fill(notice);
    job().catch((error) => fill(notice, failure(error)));
  };
  const link = (label, name, job) =>
    button(label, attempt(job), { class: "link", "aria-label": `${label} ${name}` });

  async function copy({ id }) {
    await post(`/projects/${id}/copy`);
    await projects.load(0);
  }

  async function discard({ id, name, version }) {
    if (
      !(await confirmed(
        "Delete this project?",
        `“${name}” will be deleted for good. Its reports are kept.`,
        "Delete",
      ))
    )
      return;
    await remove(`/projects/${id}`, ifMatch(version)).finally(() => projects.load());
  }

  const open = (item) =>
    button(
      item.name,
      attempt(() => selection.open(() => Project.open(item.id))),
      { class: "link name" },
    );
  const tools = (item) =>
    h(
      "div",
      { class: "actions end" },
      link("Copy", item.name, () => copy(item)),
      link("Delete", item.name, () => discard(item)),
    );
  const projectColumns = [
    { title: "Project", text: true, cell: (item) => [open(item), h("small", null, item.client)] },
    { title: "Duties", cell: (item) => item.duty_count },
    { title: "Changed", cell: (item) => when(item.updated_at) },
    { title: "", cell: tools },
  ];
  const format = ({ id, title }, name) =>
    link(name.toUpperCase(), title, () => downloadReport(id, title, name));
  const reportColumns = [
    { title: "Report", text: true, cell: (item) => item.title },
    { title: "Made", cell: (item) => when(item.created_at) },
    {
      title: "",
      cell: (item) =>
        h(
          "div",
          { class: "actions end" },
          ["pdf", "xlsx"].map((name) => format(item, name)),
        ),
    },
  ];
  const projects = listing(
    "/projects",
    ({ items }) => table("Projects", projectColumns, items, { wide: true }),
    "No project is saved yet.",
  );
  const reports = listing(
    "/reports",
    ({ items }) => table("Reports", reportColumns, items, { wide: true }),
    "No report has been made yet.",
  );

  const start = (label, document, style) =>
    button(
      label,
      attempt(() => selection.open(() => new Project(document()))),
      { class: style },
    );
  const starts = h(
    "div",
    { class: "actions" },
    start("Worked example", exampleProject),
    start("New project", blankProject, "primary"),
  );
  const search = row(projects.fields.text("q", "Search", { placeholder: "name, client or notes", span: 6 }));
  const element = h(
    "div",
    { class: "stack narrow" },
    notice,
    h(
      "section",
      { class: "card" },
      h("header", null, h("h2", null, "Projects"), starts),
      search,
      projects.element,
    ),
    h("section", { class: "card" }, h("h2", null, "Reports"), reports.element),
  );
  return { element, show: () => [projects, reports].forEach((list) => list.load()) };
}
