import { createModel } from "@sizelab/model";
import { expect, test } from "vitest";
import { continueModel } from "../src/branches/continueModel.ts";

const diagramOf = (definition) => continueModel(createModel(definition), { name: "p", from: 0.5, to: 8 });

test("a resource with an inflow is never negative, though its square would fit, and a temperature may be", () => {
  const { branches } = diagramOf({
    parameters: { p: 1.48 },
    define: { f: "R^2/(1+R^2)" },
    populations: {
      a: {
        size: { birth: 1, breaks: [1.85], max: 5 },
        growth: "0.233*f*(5.5-x)",
        mortality: "0.0651+if(x<1.85,P,0)",
        fertility: "if(x>1.85,1.2*f*x/3,0)",
        integrals: { eata: "f*x/2", Ja: "if(x<1.85,x,0)", Aa: "if(x>1.85,x,0)" },
      },
      b: {
        size: { birth: 1, breaks: [2.45], max: 5 },
        growth: "0.127*f*(5.5-x)",
        mortality: "0.171+0.217*P",
        fertility: "if(x>2.45,1.06*f*x/3,0)",
        integrals: { eatb: "f*x/2", Jb: "if(x<2.45,x,0)", Ab: "if(x>2.45,x,0)" },
      },
    },
    environment: {
      R: { rate: "0.321*(p-R)-eata-eatb", initial: 1 },
      P: { rate: "P*(0.309*Ja+0.156*Ab-0.115)", initial: 0.1 },
      T: { rate: "-1 - T", initial: 1 },
    },
  });
  const signs = branches.flatMap(({ points }) =>
    points.map(({ environment: { R, T } }) => `${Math.sign(R)} ${Math.sign(T)}`),
  );
  expect([branches.length, new Set(signs)]).toEqual([5, new Set(["1 -1"])]);
});

test("a branch point is located where the determinant spans many decades within a step", () => {
  const { branches, bifurcations } = diagramOf({
    parameters: { p: 1.31 },
    define: { f: "R^2/(1+R^2)" },
    populations: {
      a: {
        size: { birth: 1, breaks: [2.58], max: 5 },
        growth: "0.206*f*(5.5-x)",
        mortality: "0.184+if(x<2.58,P,0)",
        fertility: "if(x>2.58,1.33*f*x/3,0)",
        integrals: { eata: "f*x/2", Ja: "if(x<2.58,x,0)", Aa: "if(x>2.58,x,0)" },
      },
      b: {
        size: { birth: 1, breaks: [1.9], max: 5 },
        growth: "0.169*f*(5.5-x)",
        mortality: "0.183+0.22*P",
        fertility: "if(x>1.9,1.26*f*x/3,0)",
        integrals: { eatb: "f*x/2", Jb: "if(x<1.9,x,0)", Ab: "if(x>1.9,x,0)" },
      },
    },
    environment: {
      R: { rate: "0.668*(p-R)-eata-eatb", initial: 1 },
      P: { rate: "P*(0.392*Ja+0.0563*Ab-0.208)", initial: 0.1 },
    },
  });
  // Each population enters the empty state, and the predator each of them.
  expect([branches.length, bifurcations.map(({ type, status }) => `${type} ${status}`)]).toEqual([
    5,
    Array(4).fill("branch converged"),
  ]);
});
