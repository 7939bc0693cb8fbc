// The shortlist of an export, from the files of publisher/export/shortlist.py. Orders are made as in publisher/use/orders.py.
const folder = new URL("../list/", import.meta.url);
const language = document.documentElement.lang;
const byId = (id) => document.getElementById(id);
const loaded = new Map();

function load(name) {
  const read = (response) => (response.ok ? response.json() : Promise.reject(new Error(response.url)));
  if (!loaded.has(name)) loaded.set(name, fetch(new URL(`${name}.json`, folder), { cache: "no-cache" }).then(read));
  return loaded.get(name);
}

async function lookUp(key) {
  const hash = new TextEncoder().encode(key).reduce((sum, byte) => (sum * 31 + byte) % 1000003, 0);
  return (await load(hash % (await load("index")).shards))[key];
}

// The files of some ids have another name.
export async function keyOfFile(key) {
  return /--[0-9a-f]{16}$/.test(key) ? ((await lookUp(`file/${key}`)) ?? key) : key;
}

function filled(address, batch) {
  return address.replace(/\{(call_numbers|titles|uris)\}/g, (_, name, at) => {
    const isInBody = /^mailto:.*[?&]body=[^&]*$/i.test(address.slice(0, at));
    return batch.map((values) => values[name]).join(isInBody ? "%0D%0A" : name === "uris" ? "%20" : "%3B%20");
  });
}

function desk([address, contact], entries, longest) {
  const made = byId("desk").content.cloneNode(true);
  const batches = [];
  for (const { order } of address ? entries : []) {
    if (batches.length && filled(address, [...batches.at(-1), order]).length <= longest[address.split(":")[0]]) batches.at(-1).push(order);
    else batches.push([order]);
  }
  made.querySelector("h3").textContent = [...new Set(entries.map((entry) => entry.archive))].join(" · ");
  made.querySelector(".contact-line").innerHTML = contact;
  made.querySelector(".split").hidden = batches.length < 2;
  for (const batch of batches) {
    const link = byId("order").content.firstElementChild.cloneNode(true);
    link.href = filled(address, batch);
    link.querySelector("span").textContent = batch.length;
    made.querySelector(".actions").append(link);
  }
  return made;
}

function unknown(key, index) {
  const [kind, id] = key.split(/\/(.*)/s, 2);
  const cells = { kind, id: /^\w[\w.:/-]*$/.test(id) ? id : "", status: "unknown" };
  return { key, html: index.unknown, id, csv: `${index.columns.map((name) => cells[name] ?? "")}\r\n` };
}

function offerFile(suffix, type, texts) {
  const href = URL.createObjectURL(new Blob(texts, { type }));
  Object.assign(byId(suffix), { href, download: `${byId("list").dataset.name}.${suffix}` });
}

export async function fill(asked) {
  const inLanguage = (texts) => texts && { ...texts.de, ...texts[language] };
  const index = inLanguage(await load("index"));
  const found = await Promise.all(asked.map(async (key) => inLanguage(await lookUp(key)) ?? unknown(key, index)));
  const entries = found.filter((entry, at) => found.findIndex((other) => other.key === entry.key) === at);
  const list = document.querySelector(".entries");
  const groups = new Map();
  for (const entry of entries) {
    list.insertAdjacentHTML("beforeend", entry.html);
    list.lastElementChild.dataset.entry = entry.key;
    if (entry.id) list.lastElementChild.querySelector(".hit").textContent = entry.id.slice(0, 200);
    const place = entry.order && index.desks[entry.scheme];
    if (place?.some(Boolean)) groups.set(JSON.stringify(place), [...(groups.get(JSON.stringify(place)) ?? []), entry]);
  }
  for (const [place, group] of groups) byId("desks").append(desk(JSON.parse(place), group, index.longest));
  offerFile("csv", "text/csv", [`\uFEFF${index.columns}\r\n`, ...entries.map((entry) => entry.csv)]);
  offerFile("ris", "application/x-research-info-systems", entries.map((entry) => entry.ris ?? ""));
  byId("desks").hidden = !groups.size;
  byId("filled").hidden = !entries.length;
  byId("empty").hidden = entries.length > 0;
}
