// The public API, with the key if the service needs one.

const KEY = "wrenchtime-key";
const RETRY_MS = 1500;

class Problem extends Error {
  constructor({ detail, errors = [] }) {
    super(detail);
    this.faults = errors;
  }
}

/** Waits out an outage. That is safe for a POST too: a plan is sent with an idempotency key. */
export async function request(path, options = {}) {
  for (;;) {
    const key = localStorage.getItem(KEY);
    document.getElementById("forget").hidden = !key;
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const answer = await fetch(`v1/${path}`, { ...options, headers }).catch(() => options.signal?.throwIfAborted());
    const away = !answer || [502, 503, 504].includes(answer.status);
    document.getElementById("offline").hidden = !away;
    if (away) await pause();
    else if (answer.status === 401) await askForKey(key);
    else if (answer.ok) return answer;
    else throw new Problem(await answer.json().catch(() => ({ detail: answer.statusText })));
  }
}

export const get = async (path, signal) => (await request(path, { signal })).json();

export const query = (options) => new URLSearchParams(Object.entries(options).filter(([, value]) => value));

/** Sends a list of files, or anything else as JSON. */
async function post(path, content, options) {
  const headers = { "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
  const body = Array.isArray(content) ? new FormData() : JSON.stringify(content);
  if (Array.isArray(content)) for (const file of content) body.append("files", file);
  return (await request(`${path}?${query(options)}`, { method: "POST", body, headers })).json();
}

export const submit = (files, options) => post("jobs", [...files], options);
export const preview = (files, options) => post("preview", [...files], options);
export const revise = (id, filesOrChanges, options = {}) => post(`jobs/${id}/revise`, filesOrChanges, options);

export function rename(id, name) {
  const headers = { "Content-Type": "application/json" };
  return request(`jobs/${id}`, { method: "PATCH", body: JSON.stringify({ name }), headers });
}

/** Yields the job at each change, until it has ended. EventSource cannot send a key. */
export async function* follow(id, signal) {
  for (;;) {
    const reader = (await request(`jobs/${id}/events`, { signal })).body
      .pipeThrough(new TextDecoderStream())
      .getReader();
    let unfinished = "";
    for (;;) {
      const { value } = await reader.read().catch(() => ({}));
      if (value === undefined) break;
      const lines = (unfinished + value).split("\n");
      unfinished = lines.pop();
      for (const line of lines.filter((each) => each.startsWith("data:"))) {
        const job = JSON.parse(line.slice(5));
        yield job;
        if (job.finished_at) return;
      }
    }
    signal.throwIfAborted();
    await pause();
  }
}

export const download = async (path, name) => save(await (await request(path)).blob(), name);

export function save(content, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const pause = (ms = RETRY_MS) => new Promise((resume) => setTimeout(resume, ms));

/** Reloading also clears the screen of what the key had opened. */
export function forgetKey() {
  localStorage.removeItem(KEY);
  location.hash = "#/";
  location.reload();
}

async function askForKey(refused) {
  if (localStorage.getItem(KEY) !== refused) return;
  const dialog = document.getElementById("key");
  document.getElementById("key-note").textContent = refused
    ? "That key was not accepted."
    : "Ask whoever runs the service. This browser will remember it.";
  if (!dialog.open) dialog.showModal();
  await new Promise((resume) => dialog.addEventListener("close", resume, { once: true }));
  localStorage.setItem(KEY, dialog.querySelector("input").value.trim());
}
