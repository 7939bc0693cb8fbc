// Every page works without this. It adds suggestions, a tree that opens in place, and copy buttons.
const { root, copy, copied, suggestions, exported } = document.body.dataset;
const language = document.documentElement.lang;

function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

const status = element("p", { className: "unseen" });
status.setAttribute("role", "status");
document.querySelector("main").append(status);

async function load(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response;
}

// Suggestions, as an ARIA combobox.

function suggest(form, number) {
  const input = form.elements.q;
  const list = element("ul", { id: `suggestions-${number}`, className: "suggestions", hidden: true, tabIndex: -1 });
  let request, timer;
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", suggestions);
  input.autocomplete = "off";
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  form.append(list);

  const selected = () => list.querySelector("[aria-selected=true]");

  function select(option) {
    selected()?.setAttribute("aria-selected", false);
    option?.setAttribute("aria-selected", true);
    option?.scrollIntoView({ block: "nearest" });
    option ? input.setAttribute("aria-activedescendant", option.id) : input.removeAttribute("aria-activedescendant");
  }

  function show(options) {
    clearTimeout(timer);
    request?.abort();
    select(null);
    options.forEach((item, at) => (item.id = `${list.id}-${at}`));
    list.replaceChildren(...options);
    list.hidden = !options.length;
    input.setAttribute("aria-expanded", !list.hidden);
  }

  function entry(link, ...lines) {
    const item = element("li", {}, ...lines);
    item.setAttribute("role", "option");
    item.dataset.link = link;
    return item;
  }

  const aside = (text) => element("span", { className: "aside" }, text);

  function nameOption(name) {
    const label = element("b", {}, name.dates ? `${name.label} (${name.dates})` : name.label);
    return entry(name.link, label, aside([name.kind_label, name.variant].filter(Boolean).join(" · ")));
  }

  function option(hit) {
    const letters = [...hit.label]; // the ranges count characters, not UTF-16 units
    const label = element("b");
    let done = 0;
    for (const [start, end] of hit.highlight) {
      label.append(letters.slice(done, start).join(""), element("mark", {}, letters.slice(start, end).join("")));
      done = end;
    }
    label.append(letters.slice(done).join(""));
    if (hit.kind === "title" && hit.notation && hit.notation !== hit.label) {
      label.prepend(element("span", { className: "notation" }, hit.notation), " ");
    }
    const steps = hit.path.map((step) => step.label);
    if (steps.length > 4) steps.splice(1, steps.length - 3, "…");
    const path = aside([hit.scheme_label, ...steps].join(" › "));
    const reason = hit.match && !steps.includes(hit.match.text) ? [aside(`${hit.match.label}: ${hit.match.text}`)] : [];
    const id = encodeURIComponent(hit.id);
    const address = hit.kind === "title" ? `title/${id.replaceAll(".", "%2E")}` : `record/${hit.id}`;
    return entry(`${root}${address}${form.elements.lang ? `?lang=${language}` : ""}`, label, ...reason, path);
  }

  async function ask() {
    request = new AbortController();
    const query = new URLSearchParams(new FormData(form));
    query.set("lang", language);
    query.set("size", 8);
    if (!query.has("kind")) query.set("kind", "all");
    try {
      const { hits, names } = await (await load(`${root}suggest?${query}`, { signal: request.signal })).json();
      show([...names.map(nameOption), ...hits.map(option)].slice(0, 8));
      status.textContent = `${suggestions}: ${list.children.length}`;
    } catch (error) {
      if (error.name !== "AbortError") show([]); // the form itself still works
    }
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    request?.abort();
    select(null);
    if (input.value.trim()) timer = setTimeout(ask, 100);
    else show([]);
  });
  input.addEventListener("keydown", (event) => {
    if (list.hidden || event.isComposing) return;
    const current = selected();
    if (event.key === "ArrowDown") select(current ? current.nextElementSibling : list.firstElementChild);
    else if (event.key === "ArrowUp") select(current ? current.previousElementSibling : list.lastElementChild);
    else if (event.key === "Enter" && current) location.assign(current.dataset.link);
    else if (event.key === "Escape") show([]);
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", () => show([]));
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus until the click
  list.addEventListener("click", (event) => {
    const chosen = event.target.closest("li");
    if (chosen) location.assign(chosen.dataset.link);
  });
  show([]);
}

// The tree, as an ARIA tree of links: one tab stop, and the arrow keys inside it.

function grow(container) {
  const top = container.firstElementChild;
  const linkOf = (item) => item?.querySelector(":scope > a");
  const groupOf = (item) => item.querySelector(":scope > ul");
  let groups = 0;

  function prepare(item) {
    const link = linkOf(item);
    item.setAttribute("role", "none");
    link.setAttribute("role", "treeitem");
    link.tabIndex = -1;
    if (item.matches(".open, .closed")) {
      item.prepend(element("span", { className: "toggle", ariaHidden: "true" }));
      link.setAttribute("aria-expanded", item.matches(".open"));
    }
    if (groupOf(item)) adopt(item);
  }

  function adopt(item) {
    const group = groupOf(item);
    group.id = `branch-${++groups}`;
    group.setAttribute("role", "group");
    linkOf(item).setAttribute("aria-owns", group.id);
    [...group.children].forEach(prepare);
  }

  // Returns the list, or nothing if it is on its way already or cannot be had.
  async function fetchList(item, url) {
    if (item.dataset.busy) return;
    item.dataset.busy = true;
    try {
      const response = await load(url);
      const list = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("ul");
      // The links of an export are relative to the file that has them.
      if (exported) for (const link of list.querySelectorAll("a")) link.href = new URL(link.getAttribute("href"), response.url);
      return list;
    } catch {
      location.assign(linkOf(item).href);
    } finally {
      delete item.dataset.busy;
    }
  }

  async function toggle(item) {
    if (!groupOf(item)) {
      const id = linkOf(item).pathname.split("/").slice(exported ? -2 : -1).join("/");
      const list = await fetchList(item, `${root}tree/record/${id}${linkOf(item).search}`);
      if (!list) return;
      item.append(list);
      adopt(item);
    }
    const opens = item.matches(".closed");
    item.className = opens ? "open" : "closed";
    linkOf(item).setAttribute("aria-expanded", opens);
  }

  async function showMore(item) {
    const list = await fetchList(item, linkOf(item).dataset.source);
    if (!list) return;
    const backwards = item.matches(".earlier");
    list.querySelector(backwards ? ".later" : ".earlier")?.remove(); // that side is there already
    const items = [...list.children];
    items.forEach(prepare);
    item.replaceWith(...items);
    linkOf(items.at(backwards ? -1 : 0))?.focus();
  }

  top.setAttribute("role", "tree");
  top.setAttribute("aria-labelledby", "tree-title");
  [...top.children].forEach(prepare);
  const current = top.querySelector("[aria-current]");
  current.tabIndex = 0;
  const pane = container.parentElement;
  const centre = () =>
    (pane.scrollTop += current.getBoundingClientRect().top - pane.getBoundingClientRect().top - pane.clientHeight / 2);
  centre();
  pane.previousElementSibling.addEventListener("toggle", centre);

  top.addEventListener("focusin", (event) => {
    top.querySelector("[tabindex='0']")?.setAttribute("tabindex", -1);
    event.target.tabIndex = 0;
  });
  top.addEventListener("click", (event) => {
    const item = event.target.closest("li");
    if (event.target.matches(".toggle")) {
      linkOf(item).focus({ preventScroll: true });
      toggle(item);
    } else if (event.target.closest("[data-source]")) {
      event.preventDefault();
      showMore(item);
    }
  });
  top.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const item = event.target.closest("li");
    const visible = [...top.querySelectorAll("a")].filter((link) => link.offsetParent);
    const at = visible.indexOf(event.target);
    const moves = {
      ArrowDown: () => visible[at + 1]?.focus(),
      ArrowUp: () => visible[at - 1]?.focus(),
      Home: () => visible[0].focus(),
      End: () => visible.at(-1).focus(),
      ArrowRight: () => (item.matches(".closed") ? toggle(item) : groupOf(item)?.querySelector("a").focus()),
      ArrowLeft: () => (item.matches(".open") ? toggle(item) : linkOf(item.parentElement.closest(".tree li"))?.focus()),
    };
    if (moves[event.key]) {
      event.preventDefault();
      moves[event.key]();
    }
  });
}

// Copy buttons. Where the clipboard is closed to pages, the text is selected instead.

function offerCopy(text) {
  const button = element("button", { type: "button", className: "quiet small" }, copy);
  button.setAttribute("aria-label", `${copy}: ${text.closest("dd").previousElementSibling.textContent}`);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = status.textContent = copied;
      setTimeout(() => (button.textContent = copy), 2000);
    } catch {
      getSelection().selectAllChildren(text);
    }
  });
  text.after(" ", button);
}

if (!exported) document.querySelectorAll("form.search").forEach(suggest);
if (matchMedia("(min-width: 56rem)").matches) document.querySelectorAll(".facets > details").forEach((each) => (each.open = true));
document.querySelectorAll(".tree").forEach(grow);
document.querySelectorAll("[data-copy]:not(body)").forEach(offerCopy);
