// Browses a JSKOS API with Cocoda's own client, validates all that it gets, and prints what it saw as JSON.
import { readFileSync } from "node:fs";
import { cdk } from "cocoda-sdk";
import { validate } from "jskos-validate";

const [api, converted] = process.argv.slice(2);
const invalid = [];
const get = async (path) => (await fetch(api + path)).json();

function check(kind, items) {
  for (const item of items) {
    if (!validate[kind](item)) invalid.push(`${item.uri}: ${validate[kind].errorMessages}`);
  }
}

check("scheme", await get("voc"));
check("concept", await get("voc/concepts?limit=10000"));
check("concept", await get("voc/top?properties=narrower,ancestors"));
check("concept", readFileSync(converted, "utf8").trim().split("\n").map((line) => JSON.parse(line)));

const registry = cdk.initializeRegistry({ provider: "ConceptApi", uri: api, api });
const schemes = await registry.getSchemes();
const scheme = schemes.find((each) => each.uri.endsWith("/xe"));
const reached = new Set();
const waiting = [...(await registry.getTop({ scheme }))];
while (waiting.length) {
  const concept = waiting.pop();
  reached.add(concept.uri);
  if (concept.narrower.length) waiting.push(...(await registry.getNarrower({ concept: { uri: concept.uri } })));
}
const [hit] = await registry.search({ search: "Exilpresse", scheme });
const labels = (concepts) => concepts.map((concept) => concept.prefLabel.de);

console.log(
  JSON.stringify({
    invalid,
    schemes: schemes.length,
    reached: reached.size,
    details: labels(await registry.getConcepts({ concepts: [{ uri: hit.uri }] })),
    ancestors: labels(await registry.getAncestors({ concept: { uri: hit.uri } })),
    suggestion: (await registry.suggest({ search: "exilpre", scheme }))[1][0],
  }),
);
