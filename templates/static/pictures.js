// A viewer for the pictures of a page, and thumbnails from IIIF manifests. Image links are shown without this.
const { readManifest } = await import(`./iiif.js${new URL(import.meta.url).search}`);
const hosts = document.querySelector("meta[name=image-hosts]").content.split(" ");

function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// The Content-Security-Policy refuses other hosts too. This keeps their pages out of the viewer.
function allowed(address, base) {
  if (typeof address !== "string" || !address || !URL.canParse(address, base)) return;
  const url = new URL(address, base);
  const fits = (host) => {
    const named = new URL(host.replace("*.", ""));
    const isNamed = host.includes("*") ? url.hostname.endsWith(`.${named.hostname}`) : url.hostname === named.hostname;
    return isNamed && url.protocol === named.protocol && url.port === named.port;
  };
  return !url.username && hosts.some(fits) ? url.href : undefined;
}

// Tries one address after the other.
function image(addresses, properties, onFailure) {
  const [first, ...rest] = addresses;
  const made = element("img", { referrerPolicy: "no-referrer", alt: "", ...properties });
  made.addEventListener("error", () => (rest.length ? (made.src = rest.shift()) : onFailure(made)));
  if (first) made.src = first;
  else queueMicrotask(() => onFailure(made));
  return made;
}

// Thumbnails. One that fails is taken away.

const nearby = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => fill(entry.target)),
  { rootMargin: "300px" },
);

async function fill(frame) {
  nearby.unobserve(frame);
  try {
    const { cover, pages } = await readManifest(frame.dataset.manifest, allowed, { firstOnly: true });
    frame.append(image([...cover, ...(pages[0]?.small ?? [])], {}, () => frame.remove()));
  } catch {
    frame.remove();
  }
}

function watch(frame) {
  const shown = frame.querySelector("img");
  if (!shown) nearby.observe(frame);
  else if (shown.complete && !shown.naturalWidth && shown.currentSrc) frame.remove();
  else shown.addEventListener("error", () => frame.remove());
}

// The viewer.

function viewer(section, pages) {
  const words = section.dataset;
  const name = (at) => `${words.picture} ${at + 1} ${words.of} ${pages.length}`;
  const button = (label, sign, onclick) =>
    element("button", { type: "button", className: "quiet", ariaLabel: label, title: label, onclick }, sign);
  let current = 0;

  const stage = element("div", { className: "stage", tabIndex: 0, role: "group" });
  const caption = element("p", { className: "caption", role: "status" });
  const credit = element("p", { className: "aside" });
  const original = element("a", { rel: "noreferrer" }, words.open);
  const previous = button(words.previous, "←", () => turn(current - 1));
  const next = button(words.next, "→", () => turn(current + 1));
  const enlarge = button(words.enlarge, words.enlarge, () =>
    document.fullscreenElement ? document.exitFullscreen() : section.requestFullscreen(),
  );
  const small = pages.map((page, at) => {
    const made = button(name(at), element("span", {}, at + 1), () => turn(at));
    made.prepend(image(page.small, { loading: "lazy" }, (failed) => failed.remove()));
    made.tabIndex = -1;
    return made;
  });
  const strip = element("div", { className: "strip" }, ...small);
  previous.hidden = next.hidden = strip.hidden = pages.length < 2;
  enlarge.hidden = !document.fullscreenEnabled;

  function show(at) {
    const page = pages[at];
    const hadFocus = strip.contains(document.activeElement);
    Object.assign(small[current], { tabIndex: -1, ariaCurrent: null });
    Object.assign(small[(current = at)], { tabIndex: 0, ariaCurrent: "true" });
    const failed = element("p", { className: "failed" }, words.failed);
    stage.ariaLabel = name(at);
    stage.replaceChildren(image(page.large, { alt: page.label || name(at) }, (made) => made.replaceWith(failed)));
    const label = page.label && ![`${at + 1}`, `${words.picture} ${at + 1}`].includes(page.label) ? page.label : "";
    caption.replaceChildren(element("b", {}, pages[1] ? name(at) : ""), " ", element("bdi", {}, label));
    credit.textContent = page.credit ?? "";
    original.href = page.large.at(-1);
    previous.ariaDisabled = at === 0;
    next.ariaDisabled = at === pages.length - 1;
    strip.scrollLeft = small[at].offsetLeft - (strip.clientWidth - small[at].offsetWidth) / 2;
    if (hadFocus) small[at].focus({ preventScroll: true });
  }

  function turn(at) {
    if (!pages[at] || at === current) return;
    show(at);
    history.replaceState(null, "", `#picture-${at + 1}`);
  }

  function followAddress() {
    const at = location.hash.match(/^#picture-(\d+)$/)?.[1] - 1;
    if (pages[at]) show(at);
  }

  section.addEventListener("keydown", (event) => {
    const to = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: pages.length - 1 }[event.key];
    if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    turn(to);
  });
  let touched;
  stage.addEventListener("pointerdown", (event) => (touched = event.pointerType === "touch" ? event.clientX : NaN));
  stage.addEventListener("pointerup", (event) => {
    if (Math.abs(touched - event.clientX) > 50) turn(current + Math.sign(touched - event.clientX));
  });
  addEventListener("hashchange", followAddress);

  const tools = element("span", { className: "tools" }, original, enlarge);
  section.replaceChildren(stage, element("div", { className: "controls" }, previous, next, caption, tools), strip, credit);
  show(0);
  followAddress();
}

async function leaf(section) {
  const linked = [...section.querySelectorAll(".sheets a")].map(({ href, dataset }) => ({
    label: dataset.label,
    large: [href],
    small: [dataset.thumbnail],
  }));
  const addresses = [...section.querySelectorAll("data")].map((each) => each.value);
  const waiting = element("div", { className: "stage" }, element("p", { className: "failed" }, section.dataset.loading));
  if (!linked.length) section.append(waiting);
  const read = (await Promise.allSettled(addresses.map((each) => readManifest(each, allowed)))).map((each) => each.value);
  waiting.remove();
  const listed = read.flatMap((each) => each?.pages ?? []);
  const known = new Set(listed.flatMap((page) => page.large));
  const pages = [...linked.filter((page) => !known.has(page.large[0])), ...listed];
  if (pages.length) viewer(section, pages);
  if (!read.every((each) => each?.isWhole)) section.append(element("p", { className: "callout" }, section.dataset.missing));
}

document.querySelectorAll(".pictures").forEach(leaf);
document.querySelectorAll(".thumbnail").forEach(watch);
const hits = document.getElementById("hits"); // the search of an export adds them later
const watchNew = (changes) =>
  changes.flatMap((change) => [...change.addedNodes]).forEach((hit) => hit.querySelectorAll(".thumbnail").forEach(watch));
if (hits) new MutationObserver(watchNew).observe(hits, { childList: true });
