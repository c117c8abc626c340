import { continueCriticalCurves, continueEquilibria } from "@sizelab/continuation";
import { complex, findRoot, solveOde } from "@sizelab/numerics";
import { expect, test } from "vitest";
import { delayProblem } from "../src/equation/delayProblem.ts";
import { DelaySystem } from "../src/equation/delaySystem.ts";
import { gaussLaguerre, truncatedRule } from "../src/laguerre/rules.ts";
import { WeightedLaguerreBasis } from "../src/laguerre/weightedBasis.ts";

const withKernel = (kernel, range) => ({
  differential: ["y"],
  rule: ({ now, integral }) => ({ y: -now.y + integral((lag, { y }) => kernel(lag) * y, range) }),
});
const rhoOf = (equation) => new DelaySystem(equation, { degree: 4 }).rho;
const spectrumOf = (equation, options) => {
  const system = new DelaySystem(equation, options);
  return system.spectrum(new Float64Array(system.dimension));
};
const failsWith = (code) => expect.objectContaining({ code });

test("the default ρ is half the slowest decay rate, in any unit of time", () => {
  for (const mu of [1e-9, 0.2, 1e9]) expect(rhoOf(withKernel((lag) => Math.exp(-mu * lag))) / mu).toBeCloseTo(0.5, 3);
  const rho = rhoOf(withKernel((lag) => Math.exp(-10 * lag) + 1e-4 * Math.exp(-lag)));
  expect(rho).toBeGreaterThan(0.5);
  expect(rho).toBeLessThan(0.7);
});

test("the default ρ is 2/τ for a finite delay", () => {
  expect(rhoOf({ differential: ["y"], rule: ({ at }) => ({ y: -at(4).y }) })).toBe(0.5);
  expect(rhoOf(withKernel(() => 1, { to: 8 }))).toBe(0.25);
});

test("a kernel that does not decay exponentially is refused", () => {
  expect(() => rhoOf(withKernel((lag) => (1 + lag) ** -3))).toThrow(failsWith("kernel-too-heavy"));
  expect(() => rhoOf(withKernel(() => 1))).toThrow(failsWith("kernel-too-heavy"));
});

test("a ρ that cuts off part of the kernel is refused", () => {
  const equation = withKernel((lag) => Math.exp(-lag));
  expect(() => spectrumOf(equation, { degree: 40, rho: 10 })).toThrow(failsWith("rho-too-large"));
});

test("y′ = −(π/2)·y(t − 1) has the roots ±iπ/2", () => {
  const { roots } = spectrumOf(
    { differential: ["y"], rule: ({ at }) => ({ y: (-Math.PI / 2) * at(1).y }) },
    { degree: 30 },
  );
  expect(complex.distance(roots[0], complex.of(0, Math.PI / 2))).toBeLessThan(1e-10);
});

test("the Jacobian follows a delay and a limit that depend on the state", () => {
  const system = new DelaySystem(
    {
      differential: ["y"],
      rule: ({ now, at, integral }) => ({
        y: -at(now.y).y + integral((lag, { y }) => Math.exp(-lag) * y * y, { from: now.y ** 2 }),
      }),
    },
    { degree: 12 },
  );
  const n = system.dimension;
  const state = system.stateFrom((lag) => ({ y: 1 + 0.3 * Math.sin(lag / 3) }));
  const direction = system.stateFrom((lag) => ({ y: Math.exp(-lag / 4) }));
  const [matrix, ahead, behind] = [n * n, n, n].map((length) => new Float64Array(length));
  const moved = (step) => state.map((value, j) => value + step * direction[j]);
  system.jacobian(0, state, matrix);
  system.rightHandSide(0, moved(1e-5), ahead);
  system.rightHandSide(0, moved(-1e-5), behind);
  const slope = direction.reduce((sum, along, j) => sum + matrix[j] * along, 0);
  expect(slope).toBeCloseTo((ahead[0] - behind[0]) / 2e-5, 8);
});

test("a renewal equation started on its eigenfunction grows at its root", () => {
  const equation = {
    renewal: ["b"],
    rule: ({ integral }) => ({ b: 3 * integral((age, { b }) => Math.exp(-2 * age) * b) }),
  };
  const system = new DelaySystem(equation, { degree: 24 });
  const start = system.stateFrom((lag) => ({ b: Math.exp(-lag) }));
  const end = new Float64Array(system.dimension);
  solveOde(system.rightHandSide.bind(system), start, 0, 2, { relative: 1e-10, absolute: 1e-10 }).stateAt(2, end);
  expect(system.valuesAt(2, end).b).toBeCloseTo(Math.exp(2), 7);
});

test("with its scale given, a tiny variable has the roots of its rescaled self", () => {
  const equation = (size) => ({
    differential: ["y"],
    scales: { y: size },
    rule: ({ now, integral }) => ({
      y: -now.y + integral((lag, { y }) => 3 * Math.exp(-lag) * size * Math.tanh(y / size)),
    }),
  });
  expect(spectrumOf(equation(1e-9), { degree: 40 }).roots[0].re).toBeCloseTo(Math.sqrt(3) - 1, 10);
});

test("an eigenvalue right of the axis that is no root leaves stability undecided", () => {
  const stable = {
    differential: ["y"],
    rule: ({ now, integral }) => ({ y: 0.4 * now.y - 500 * integral((lag, { y }) => Math.exp(-2 * lag) * y) }),
  };
  const { roots, unstable, note } = spectrumOf(stable, { degree: 36 });
  expect(roots).toEqual([]);
  expect(unstable).toBeUndefined();
  expect(note).toMatch(/spurious or not resolved/);
});

test("truncation drops unknowns and keeps the root", () => {
  const equation = withKernel((lag) => 4 * Math.exp(-2 * lag));
  const options = { degree: 60, truncation: 0.2 };
  expect(new DelaySystem(equation, options).dimension).toBeLessThan(36);
  const exact = findRoot((root) => (root + 1) * (root + 2) - 4, 0, 2);
  expect(spectrumOf(equation, options).roots[0].re).toBeCloseTo(exact, 9);
});

test("a truncated rule loses about e^−limit", () => {
  const { nodes, weights } = truncatedRule(gaussLaguerre(50), 20);
  const lost = 1 - weights.reduce((sum, weight) => sum + weight);
  expect(nodes.length).toBeLessThan(25);
  expect(Math.abs(Math.log(lost) + 20)).toBeLessThan(2);
});

test("the interpolant takes its values at the nodes and vanishes far away", () => {
  const basis = new WeightedLaguerreBasis(200);
  const values = basis.nodes.map((_, j) => Math.sin(j + 1));
  for (const j of [0, 77, 200]) expect(basis.interpolate(values, basis.nodes[j])).toBe(values[j]);
  expect(Math.abs(basis.interpolate(values, 1e6))).toBe(0);
});

test.each([
  ["bad-resolution", withKernel(Math.sign, { to: 1 }), { degree: 0 }],
  ["bad-resolution", withKernel(Math.sign, { to: 1 }), { degree: 2.5 }],
  ["bad-resolution", withKernel(Math.sign, { to: 1 }), { degree: 1e9 }],
  ["bad-rho", withKernel(Math.sign, { to: 1 }), { degree: 4, rho: -1 }],
  ["bad-option", withKernel(Math.sign, { to: 1 }), { degree: 4, truncation: 0 }],
  ["bad-option", withKernel(Math.sign, { to: 1 }), { degree: 4, nodes: "roots" }],
  ["bad-lag", withKernel(Math.sign, { from: 2, to: 1 }), { degree: 4 }],
  ["bad-lag", { differential: ["y"], rule: ({ at }) => at(-1) }, { degree: 4 }],
  ["bad-equation", { rule: () => ({}) }, { degree: 4 }],
  ["bad-equation", { differential: ["y"], renewal: ["y"], rule: () => ({ y: 0 }) }, { degree: 4 }],
  ["bad-equation", { differential: ["y"], rule: () => ({ z: 0 }) }, { degree: 4 }],
  ["rule-not-finite", { differential: ["y"], rule: ({ now }) => ({ y: Math.log(now.y) }) }, { degree: 4 }],
])("bad input is refused with %s (case %#)", (code, equation, options) => {
  expect(() => spectrumOf(equation, options)).toThrow(failsWith(code));
});

test("a Hopf point that the degree does not resolve says so, and its precision covers the true one", () => {
  // y′ = −a·y(t − 1) has Hopf points at a = π/2 + 2πk.
  const family = (a) => ({ differential: ["y"], rule: ({ at }) => ({ y: -a * at(1).y }) });
  const pointsAt = (degree) => {
    const problem = delayProblem(family, [1], { degree });
    const seeds = [{ state: problem.systemAt([1]).stateFrom({ y: 0 }), parameter: 1 }];
    return continueEquilibria(problem, { from: 1, to: 10, seeds }).specialPoints;
  };
  const [coarse, fine] = [30, 100].map(pointsAt);
  expect(coarse.map(({ status }) => status)).toEqual(["converged", "unresolved"]);
  expect(fine.map(({ status }) => status)).toEqual(["converged", "converged"]);
  for (const [k, { parameter, precision }] of [...coarse.entries(), ...fine.entries()]) {
    expect(Math.abs(parameter - Math.PI * (0.5 + 2 * k))).toBeLessThan(precision);
  }
});

test("the points of a Hopf curve that the degree does not resolve say so", () => {
  // y′ = −a·y(t − τ) has Hopf curves aτ = π/2 + 2πk, with the frequency a.
  const family = (a, lag) => ({ differential: ["y"], rule: ({ at }) => ({ y: -a * at(lag).y }) });
  const problem = delayProblem(family, [1, 1], { degree: 30 });
  const state = problem.systemAt([1, 1]).stateFrom({ y: 0 });
  const curveThrough = (a) =>
    continueCriticalCurves(problem, {
      ranges: [
        { from: 1, to: 10 },
        { from: 0.9, to: 1.1 },
      ],
      starts: [{ type: "hopf", state, parameters: [a, 1], frequency: a }],
      maxStep: 0.2,
    }).curves[0].points;
  const [first, second] = [Math.PI / 2, 8.37].map(curveThrough);
  for (const { parameters, unresolved } of first) {
    expect([parameters[0] * parameters[1], unresolved]).toEqual([expect.closeTo(Math.PI / 2, 4), undefined]);
  }
  expect(new Set(second.map(({ unresolved }) => unresolved))).toEqual(new Set([true]));
});
