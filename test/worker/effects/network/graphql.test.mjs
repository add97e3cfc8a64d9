import fc from "fast-check";
import { expect, test } from "vitest";
import { operationsIn } from "../../../../src/worker/effects/network/graphql";
import { SEEDED } from "../../../support/fixtures.mjs";

const typesOf = (body) =>
  operationsIn(body)
    ?.map(({ type }) => type)
    .join();

test.each([
  ["{ a }", "query"],
  ["query", undefined],
  ["query query { mutation }", "query"],
  ['query A($b: C = { d: "}" }) @e(f: [1]) { g(h: """ \\""" } mutation { """) }', "query"],
  ["# mutation {\nfragment F on T { a } query { ...F }", "query"],
  ["# query\nmutation { a }", "mutation"],
  ["query A { a } #\rmutation B { b }", "mutation"],
  ["subscription { a }", "subscription"],
  ["fragment F on T { a }", undefined],
  ["query A mutation { a }", undefined],
  ["{ a } DROP TABLE b", undefined],
  ['{ a(b: ") }', undefined],
  ["{ a ) }", undefined],
  ["", undefined],
])("%j is %s", (query, type) => expect(typesOf({ query })).toBe(type));

test("operationName chooses, a batch tells each part, and other fields make it something else", () => {
  const query = "query A { a } mutation B { b }";
  expect(["A", "B", "C", null].map((operationName) => typesOf({ query, operationName }))).toEqual([
    "query",
    "mutation",
    "mutation",
    "mutation",
  ]);
  expect(typesOf([{ query: "{a}" }, { query: "mutation {b}" }])).toBe("query,mutation");
  expect([[], [{ query: "{a}" }, {}], { query: "{a}", name: "Saved" }].map(typesOf)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("no comment or string hides a mutation", () => {
  const noise = fc
    .array(fc.constantFrom("{", "}", "(", '"', '"""', "#", "\\", "query A", " "))
    .map((parts) => parts.join(""));
  const property = fc.property(noise, noise, (comment, text) => {
    const query = `#${comment}\nquery A { a(b: ${JSON.stringify(text)}) } #${comment}\nmutation B { c }`;
    expect([typesOf({ query, operationName: "A" }), typesOf({ query, operationName: "B" })]).toEqual([
      "query",
      "mutation",
    ]);
  });
  fc.assert(property, SEEDED);
});
