// The reader's shortlist. An entry is `title/ID` or `record/ID`; the browser keeps them, and the list's address has them all.
const KINDS = ["title", "record"];
const LONGEST_QUERY = 7000;
const top = new URL("../", import.meta.url);
const STORED = `tektonik.shortlist ${top.pathname}`;
const menu = document.getElementById("shortlist");
const words = menu?.dataset;
const limit = Number(words?.limit);
const exported = document.body.dataset.exported && import(`./export-shortlist.js${new URL(import.meta.url).search}`);
const toast = element("p", { className: "toast", role: "status" });
const byId = (id) => document.getElementById(id);
let fading;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function say(text) {
  toast.textContent = text;
  clearTimeout(fading);
  fading = setTimeout(() => toast.replaceChildren(), 6000);
}

function own() {
  try {
    return JSON.parse(localStorage.getItem(STORED)).filter((key) => typeof key === "string" && /^(title|record)\/./s.test(key));
  } catch {
    return [];
  }
}

function query(keys) {
  return new URLSearchParams(keys.map((key) => key.split(/\/(.*)/s, 2)));
}

function address(keys, page = menu.href) {
  const url = new URL(page);
  const language = url.searchParams.get("lang");
  url.search = new URLSearchParams([...query(keys), ...(language ? [["lang", language]] : [])]);
  return url.href;
}

// Whether the browser has kept them. All fit, or nothing changes.
function keep(keys) {
  keys = [...new Set(keys)];
  if (keys.length > own().length && (keys.length > limit || String(query(keys)).length > LONGEST_QUERY)) return say(words.full);
  try {
    localStorage.setItem(STORED, JSON.stringify(keys));
  } catch {
    return say(words.failed);
  }
  refresh();
  return true;
}

function refresh() {
  const keys = own();
  menu.href = address(keys);
  menu.querySelector(".count")?.remove();
  if (keys.length) menu.append(element("span", { className: "count" }, String(keys.length)));
  for (const button of document.querySelectorAll(".keep")) mark(button, keys);
}

function mark(button, keys) {
  const isKept = keys.includes(button.value);
  const text = isKept ? words.kept : words.keep;
  button.classList.toggle("kept", isKept);
  if (!button.classList.contains("small")) return button.replaceChildren(text);
  button.title = text;
  button.setAttribute("aria-pressed", isKept);
}

// With a name it is one of many, and shows only the bookmark.
function toggle(key, name) {
  const button = element("button", { type: "button", className: `keep quiet${name ? " small" : ""}`, value: key });
  if (name) button.setAttribute("aria-label", `${words.keep}: ${name.trim().replace(/\s+/g, " ").slice(0, 120)}`);
  button.addEventListener("click", () => keep(own().includes(key) ? own().filter((each) => each !== key) : [...own(), key]));
  mark(button, own());
  return button;
}

function addToggle(row, key, name) {
  row.parentElement.classList.add("with-keep");
  (row.querySelector(".hit") ?? row).append(toggle(key, name));
}

// Titles, records with a call number, and in a finding aid also the other records with nothing below them.
async function offerRow(row) {
  const link = [...row.querySelectorAll("a[href]")].find((each) => each.textContent.trim() && !each.closest(".path, h2"));
  const path = link?.href.startsWith(top.href) ? link.pathname.slice(top.pathname.length) : "";
  const [, kind, name] = path.match(/^(title|record)\/([^/]+)(\/|\/lang-\w+\.html)?$/) ?? [];
  if (!kind) return;
  const isGroup = [...row.querySelectorAll(".count, .group > .dates")].some((each) => each.textContent.trim());
  if (kind === "record" && (isGroup || !(link.querySelector(".notation") || document.querySelector("[data-held]")))) return;
  const key = `${kind}/${decodeURIComponent(name)}`;
  addToggle(row, exported ? await (await exported).keyOfFile(key) : key, link.textContent);
}

function offerRows(list) {
  const offer = (rows) => rows.forEach((row) => row.matches?.("li") && offerRow(row));
  offer([...list.children]);
  new MutationObserver((changes) => changes.forEach((change) => offer(change.addedNodes))).observe(list, { childList: true });
}

async function showList(page) {
  const pairs = [...new URLSearchParams(location.search)].filter(([kind, id]) => KINDS.includes(kind) && id);
  const asked = [...new Set(pairs.map((pair) => pair.join("/")))];
  const reopen = () => location.replace(address(own()));
  if (!asked.length && own().length) return reopen();
  const isOwn = asked.length === own().length && asked.every((key) => own().includes(key));
  if (exported) {
    if (asked.length > limit) return byId("limit").classList.replace("aside", "lead");
    await (await exported).fill(asked);
  }
  const rows = [...page.querySelectorAll(".entries > li")];
  const keys = rows.map((row) => row.dataset.entry);
  if (isOwn && keys.length && keep(keys)) history.replaceState(null, "", address(keys, location.href)); // some may have moved
  for (const link of document.querySelectorAll("a[hreflang]")) link.href = address(keys, link.href);
  for (const [at, row] of rows.entries()) {
    const name = row.querySelector(".hit").textContent;
    if (isOwn) {
      const button = element("button", { className: "remove quiet" }, page.dataset.remove);
      button.setAttribute("aria-label", `${page.dataset.remove}: ${name}`);
      button.addEventListener("click", () => {
        if (!keep(own().filter((key) => key !== keys[at]))) return;
        sessionStorage.setItem(STORED, at);
        reopen();
      });
      row.append(button);
    } else if (!row.classList.contains("absent")) addToggle(row, keys[at], name);
  }
  const act = (id, isOffered, action) => Object.assign(byId(id), { hidden: !isOffered, onclick: action });
  const present = rows.filter((row) => !row.classList.contains("absent")).map((row) => row.dataset.entry);
  byId("shared").hidden = isOwn;
  act("adopt", true, () => keep([...own(), ...present]) && location.assign(address(own())));
  act("print", true, () => print());
  act("share", navigator.clipboard, () => navigator.clipboard.writeText(location.href).then(() => say(document.body.dataset.copied)));
  act("clear", isOwn, () => confirm(page.dataset.confirm) && keep([]) && reopen());
  if (!isOwn) return;
  addEventListener("storage", (event) => event.key === STORED && reopen());
  addEventListener("pageshow", (event) => event.persisted && reopen());
  resumeAtRemoved(rows);
}

// Removing an entry loads the list again, and the reader goes on from where it was.
function resumeAtRemoved(rows) {
  if (!rows.length || sessionStorage.getItem(STORED) === null) return;
  rows[Math.min(sessionStorage.getItem(STORED), rows.length - 1)].querySelector(".remove").focus();
  sessionStorage.removeItem(STORED);
}

if (menu) {
  document.body.append(toast);
  menu.hidden = false;
  refresh();
  for (const name of ["storage", "pageshow"]) addEventListener(name, refresh);
  for (const actions of document.querySelectorAll(".actions[data-entry]")) actions.append(toggle(actions.dataset.entry));
  document.querySelectorAll("main :is(.hits, .holdings, .listing)").forEach(offerRows);
  if (byId("list")) showList(byId("list")).catch(() => say(byId("list").dataset.failed));
}
