import { expect, test } from "vitest";
import { sizeTimePlaneTasks } from "../src/sizeTimePlane/index.ts";

test("the paper's claims on its constructive solution reproduce, and every figure has finite points", async () => {
  const { claims, studies } = await sizeTimePlaneTasks[0].run({ seed: 1, depth: "quick" });
  expect(claims.map((claim) => claim.verdict)).toEqual(Array(7).fill("reproduced"));
  const points = studies[0].figures.flatMap((figure) => figure.series.flatMap((series) => series.points));
  expect(points.length).toBeGreaterThan(0);
  expect(points.filter((point) => point && !point.every(Number.isFinite))).toEqual([]);
});
