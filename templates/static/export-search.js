// The search of an export. Words are prepared as in publisher/export/search_index.py.
const END = "ǂ";
const DIGITS_AS_LETTERS = "ᚠᚡᚢᚣᚤᚥᚦᚧᚨᚩ";
const PLAIN = { æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i", ħ: "h", ß: "ss", ς: "σ", [END]: " " };
const LONGEST = 60;
const AT_ONCE = 20;
const language = document.documentElement.lang;
const top = new URL("../", import.meta.url);
const asked = new URLSearchParams(location.search);
const text = asked.get("q") ?? "";
const FILTERS = ["scheme", "under", "entity", "creator", "addressee", "use"];
const filters = Object.fromEntries([...asked].filter(([name]) => FILTERS.includes(name)));
const [found, narrowed, list, more, registers] = ["found", "narrowed", "hits", "more", "registers"].map((id) =>
  document.getElementById(id),
);

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function runs(typed) {
  const letters = typed.normalize("NFKD").toLowerCase().replace(/./gu, (letter) => PLAIN[letter] ?? letter);
  const folded = letters.replace(/[\p{M}\xad\u02b9-\u02bf]/gu, "").replace(/([aou])e+/g, "$1");
  return (folded.match(/[0-9]+|(?:(?![0-9])[\p{L}\p{N}])+/gu) ?? []).map((run) => [...run].slice(0, LONGEST).join(""));
}

// A word may go on, a number may not. What has just this name or number comes first.
async function search() {
  const pagefind = await import(new URL("pagefind/pagefind.js", top));
  const words = runs(text).map((run) => (/^[0-9]/.test(run) ? run + END : run));
  const joined = [...words.join("")].slice(0, 2 * LONGEST).join("");
  const whole = END + joined.replace(/[0-9]/g, (digit) => DIGITS_AS_LETTERS[digit]) + END;
  const ask = async (query) => (await pagefind.search(query, { filters })).results;
  if (!words.length) return text.trim() ? [] : ask(null);
  const results = await ask(whole);
  let allKnown = true; // Pagefind passes over a word that nothing has
  for (const word of words.length > 1 ? words : []) allKnown &&= (await ask(word)).length > 0;
  const others = allKnown ? await ask(words.join(" ")) : [];
  return [...new Map([...results, ...others].map((result) => [result.id, result])).values()];
}

// As the macro of that name in show.html.
function thumbnail(hit, href) {
  if (!hit.thumbnail && !hit.manifest) return [];
  const frame = element("a", { className: "thumbnail", href, tabIndex: -1, ariaHidden: "true" });
  if (hit.manifest) frame.dataset.manifest = hit.manifest;
  else frame.append(element("img", { alt: "", loading: "lazy", referrerPolicy: "no-referrer", src: hit.thumbnail }));
  return [frame];
}

function item({ anchors }) {
  const hit = JSON.parse(decodeURIComponent(anchors[0].id));
  const steps = hit[language];
  const link = element("a", { href: new URL(hit.link + (language === "de" ? "" : `lang-${language}.html`), top) });
  if (hit.notation) link.append(element("span", { className: "notation" }, hit.notation), " ");
  link.append(element("bdi", {}, steps.pop()));
  const line = element("p", { className: "hit" }, link, " ", element("span", { className: "aside" }, hit.dates));
  return element("li", {}, ...thumbnail(hit, link.href), line, element("ol", { className: "path" }, ...steps.map((step) => element("li", {}, step))));
}

async function showNext(results) {
  const next = results.slice(list.children.length, list.children.length + AT_ONCE);
  more.disabled = true;
  try {
    const items = (await Promise.all(next.map((result) => result.data()))).map(item);
    list.append(...items);
    more.hidden = list.children.length === results.length;
    return items[0];
  } finally {
    more.disabled = false;
  }
}

function fail() {
  found.textContent = found.dataset.failed;
}

const form = document.querySelector("form.search");
form.elements.q.value = text;
for (const [name, value] of Object.entries(filters)) form.append(element("input", { type: "hidden", name, value }));
for (const link of document.querySelectorAll("a[hreflang]")) link.search = location.search;
narrowed.hidden = !Object.keys(filters).length;
narrowed.querySelector("a").search = new URLSearchParams({ q: text });

if (text.trim() || !narrowed.hidden) {
  try {
    const results = await search();
    await showNext(results);
    found.textContent = `${found.dataset.hits}: ${results.length.toLocaleString(language)}`;
    registers.hidden = results.length > 0;
    more.addEventListener("click", () => showNext(results).then((first) => first.querySelector("a").focus(), fail));
  } catch {
    fail();
  }
}
