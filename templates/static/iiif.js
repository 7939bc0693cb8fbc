// Reads the pages of a IIIF Presentation 2 or 3 manifest. Whatever it holds is a stranger's text.
const LARGE = 1600;
const SMALL = 240;
const PATIENCE = 20_000;
const MOST_PARTS = 20;

const list = (value) => [value ?? []].flat().filter(Boolean);
const idOf = (thing) => (typeof thing === "string" ? thing : (thing?.id ?? thing?.["@id"]));
const typeOf = (thing) => String(thing?.type ?? thing?.["@type"] ?? "").replace(/^\w+:/, "");

function text(label) {
  const language = document.documentElement.lang;
  if (Array.isArray(label)) return text(label.find((each) => each?.["@language"] === language) ?? label[0]);
  if (label && typeof label === "object") return text(label["@value"] ?? label[language] ?? label.none ?? Object.values(label)[0]);
  return String(label ?? "");
}

// Addresses of the image at about that width, the best first. A service of level 0 has only the sizes that it lists.
function scaled(image, canvas, width) {
  const service = list(image.service).find((each) => /iiif\.io\/api\/image|ImageService|level[012]/.test(JSON.stringify(each)));
  if (typeof idOf(service) !== "string") return [];
  const base = idOf(service).replace(/\/(info\.json)?$/, "");
  const isThird = /ImageService3|image\/3/.test(JSON.stringify(service));
  const at = (size) => [`${base}/full/${size}/0/default.jpg`];
  if (/level0/.test(JSON.stringify(service.profile ?? ""))) {
    const sizes = list(service.sizes).sort((a, b) => a.width - b.width);
    const size = sizes.find((each) => each.width >= width);
    return size ? at(`${size.width},${isThird ? size.height : ""}`) : [];
  }
  return at(`${Math.min(width, image.width || canvas.width || width)},`);
}

function page(canvas) {
  const painted = [...list(canvas.images), ...list(canvas.items).flatMap((each) => list(each.items))];
  const image = painted
    .flatMap((each) => list(each.resource ?? each.body))
    .flatMap((body) => (typeOf(body) === "Choice" ? [...list(body.default), ...list(body.items ?? body.item)] : [body]))
    .map((body) => (typeOf(body) === "SpecificResource" ? (body.source ?? body.full) : body))
    .find((body) => body && ["Image", ""].includes(typeOf(body)));
  if (!image) return { label: "", large: [], small: [] };
  return {
    label: text(canvas.label),
    large: [...scaled(image, canvas, LARGE), idOf(image)],
    small: [...list(canvas.thumbnail).map(idOf), ...scaled(image, canvas, SMALL), idOf(image)],
  };
}

// `allowed` makes an address absolute, or returns nothing if it may not be loaded. A collection gives its manifests.
export async function readManifest(address, allowed, { firstOnly = false, nested = false } = {}) {
  if (!allowed(address)) throw new Error("The host is not allowed");
  const options = { credentials: "omit", referrerPolicy: "no-referrer", signal: AbortSignal.timeout(PATIENCE) };
  const response = await fetch(address, options);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const manifest = await response.json();
  const usable = (addresses) => [...new Set(addresses.map((each) => allowed(each, response.url)).filter(Boolean))];
  const statement = text(manifest.requiredStatement?.value ?? manifest.attribution);
  const credit = statement.replace(/<[^>]*>/g, " ").trim();
  const cover = usable(list(manifest.thumbnail).map(idOf));
  if (typeOf(manifest) === "Collection" && !nested) {
    const parts = list(manifest.manifests ?? manifest.members ?? manifest.items);
    const asked = usable(parts.map(idOf)).slice(0, firstOnly ? 1 : MOST_PARTS);
    const settled = await Promise.allSettled(asked.map((each) => readManifest(each, allowed, { nested: true })));
    const read = settled.map((each) => each.value).filter(Boolean);
    const isWhole = read.filter((each) => each.isWhole).length === parts.length;
    return { pages: read.flatMap((each) => each.pages), cover, isWhole };
  }
  const canvases = list(manifest.sequences ? list(manifest.sequences)[0]?.canvases : manifest.items);
  const pages = canvases
    .map(page)
    .map(({ label, large, small }) => ({ label, credit, large: usable(large), small: usable(small) }))
    .filter(({ large }) => large.length);
  return { pages, cover, isWhole: pages.length > 0 && pages.length === canvases.length };
}
