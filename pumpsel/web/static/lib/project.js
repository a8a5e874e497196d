// The open project: its document, and its place on the server.
import { file, get, post, put } from "./api.js";
import { ask } from "./dialogs.js";
import { download, h } from "./dom.js";
import { asRequest, currentUnits, fromAnswer } from "./units.js";

export const ifMatch = (version) => ({ "If-Match": `"${version}"` });

function askAboutConflict(deleted) {
  const text = deleted
    ? "It was deleted after you opened it. Your work is still here."
    : "Someone saved it after you opened it. Nothing was overwritten, and your work is still here.";
  const answers = {
    copy: "Save mine as a new project",
    ...(!deleted && { overwrite: "Replace theirs with mine" }),
  };
  return ask("This project has changed", h("p", null, text), answers, { cancel: "Keep editing" });
}

export class Project {
  id = null;
  version = null;

  constructor(document) {
    this.document = document;
    this.savedText = JSON.stringify(this.body());
  }

  static async open(id) {
    const { name, client, notes, duties, version } = await get(`/projects/${id}`);
    return Object.assign(new Project(fromAnswer({ name, client, notes, duties }, "metric")), { id, version });
  }

  /** Saved in metric, as it is held, so that a figure which was not edited is stored exactly as it was. */
  body() {
    return asRequest(this.document, "metric");
  }

  get edited() {
    return JSON.stringify(this.body()) !== this.savedText;
  }

  /** Resolves to false if there was a conflict and the user chose to keep editing. */
  async save(version = this.version) {
    const body = this.body();
    let stored;
    try {
      stored = await (this.id
        ? put(`/projects/${this.id}`, body, ifMatch(version))
        : post("/projects", body));
    } catch (error) {
      if (error.status !== 412 && error.status !== 404) throw error;
      const answer = await askAboutConflict(error.status === 404);
      if (!answer) return false;
      if (answer === "overwrite") return this.save((await get(`/projects/${this.id}`)).version);
      stored = await post("/projects", body);
    }
    Object.assign(this, { id: stored.id, version: stored.version, savedText: JSON.stringify(body) });
    return true;
  }

  /** Whether the server holds just what is on the page. */
  async isStored() {
    if (!this.id || this.edited) return false;
    const stored = await get(`/projects/${this.id}`).catch(() => null);
    return stored?.version === this.version;
  }

  /** Freeze a report of the stored project, and download it. */
  async report(format) {
    const units = currentUnits();
    const { id } = await post(`/projects/${this.id}/reports`, { units });
    await downloadReport(id, this.document.name, format);
  }
}

export async function downloadReport(id, name, format) {
  download(
    await file(`/reports/${id}.${format}`, { query: { units: currentUnits() } }),
    `${name.slice(0, 80).trim()}.${format}`,
  );
}
