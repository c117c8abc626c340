import { expect, test } from "vitest";
import { orbitDiagram } from "../src/orbits/diagram.ts";

test("the diagram in xmax holds its checks, and shows stable orbits from a supercritical Hopf point", async () => {
  const { checks, claims, studies } = await orbitDiagram.run({ seed: 1, depth: "quick" });
  expect(checks.map(({ status }) => status)).toEqual(["pass", "pass"]);
  expect(claims.map(({ verdict }) => verdict)).toEqual(["reproduced", "reproduced"]);
  const names = studies[0].figures[0].series.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["stable", "unstable", "Hopf point", "stable orbits, extremes"]));
});
