import { expect, test } from "vitest";
import {
  circle,
  driven,
  familyOf,
  hopfAtOrigin,
  rotation,
  stuartLandau,
} from "../../verification/src/suites/cycles/oscillators.ts";
import { continueFromHopf, continueOrbit, extremesAlong, settle, solveOrbit } from "../src/cycles/index.ts";

const TURN = 2 * Math.PI;
const plane = (equations) => familyOf([1, 1], equations);
const start = (...values) => Float64Array.from(values);
const vanDerPol = plane(([x, y], mu) => [y, mu * (1 - x * x) * y - x]);
const rossler = familyOf([1, 1, 1], ([x, y, z], c) => [-y - z, x + 0.2 * y, 0.2 + z * (x - c)]);

test("a relaxation oscillation has the multiplier that Liouville's formula gives", () => {
  const { orbit } = settle(vanDerPol(1), start(0.1, 0));
  const state = new Float64Array(2);
  let divergence = 0;
  for (let k = 0; k < 400; k++) {
    orbit.stateAt((k * orbit.period) / 400, state);
    divergence += ((1 - state[0] ** 2) * orbit.period) / 400;
  }
  // The error of a multiplier is absolute.
  expect(orbit.nontrivial[0].re).toBeCloseTo(Math.exp(divergence), 5);
});

test("continuing an orbit arrives at the one that a run settles on, exactly at the end of the range", () => {
  const { orbit } = settle(vanDerPol(1), start(0.1, 0));
  const branch = continueOrbit(vanDerPol, { ...orbit, parameter: 1 }, { range: [0.5, 10], direction: 1, steps: 5 });
  expect([branch.end, branch.orbits.at(-1).parameter, branch.bifurcations]).toEqual(["range", 10, []]);
  expect(branch.orbits.at(-1).period / settle(vanDerPol(10), start(0.1, 0)).orbit.period).toBeCloseTo(1, 6);
});

test("past a period doubling, the run settles on the doubled orbit and not on the unstable single one", () => {
  const { orbit } = settle(rossler(2.5), start(1, 1, 0));
  const branch = continueOrbit(rossler, { ...orbit, parameter: 2.5 }, { range: [2, 3], direction: 1, steps: 5 });
  expect(branch.bifurcations.map(({ type }) => type)).toEqual(["period-doubling"]);
  const { parameter, period } = branch.bifurcations[0].orbit;
  const periods = [-0.05, 0.05].map(
    (offset) => settle(rossler(parameter + offset), start(1, 1, 0)).orbit.period / period,
  );
  expect(periods).toEqual([expect.closeTo(1, 2), expect.closeTo(2, 2)]);
});

test("chaos is not called a cycle", () => {
  const end = settle(rossler(5.7), start(1, 1, 0), { maxSteps: 3000 });
  expect(end.kind).toBe("unsettled");
  expect(end.orbit.unstable).toBe(1);
});

test("a run that rests, is trapped on a saddle's stable manifold or explodes is told apart", () => {
  const linear = plane(([x, y], p) => [1 - x, p * y]);
  expect(settle(linear(-1), start(0, 1))).toMatchObject({ kind: "steady", stable: true });
  expect(settle(linear(1), start(0, 0))).toMatchObject({ kind: "steady", stable: false });
  expect(settle(linear(1), start(1, 0))).toMatchObject({ kind: "steady", stable: false });
  expect(settle(linear(1), start(0, 1)).kind).toBe("unbounded");
});

test("a run that comes to rest on a line of steady states is steady", () => {
  const end = settle(plane(([x, y]) => [y - x, x - y])(0), start(3, 1));
  expect(end.kind).toBe("steady");
  expect([...end.state]).toEqual([expect.closeTo(2, 4), expect.closeTo(2, 4)]);
});

test("a conserved total keeps its value, and does not make the orbit unstable", () => {
  const field = familyOf([1, 1, 1], ([x, y, z]) => {
    const [dx, dy] = stuartLandau()([x, y], x + z);
    return [dx, dy, -dx];
  })(0);
  const { kind, orbit } = settle(field, start(0.1, 0, 0.15));
  expect(kind).toBe("cycle");
  expect(extremesAlong(orbit, 3, ([x]) => [x])[0].max).toBeCloseTo(0.5, 4);
});

test("a branch ends at the next Hopf point, and does not run back", () => {
  const family = plane(
    rotation(
      (square, p) => p * (1 - p) - square,
      () => 1,
    ),
  );
  const { end, orbits, bifurcations } = continueFromHopf(family, hopfAtOrigin(2), { range: [-1, 2] });
  expect([end, bifurcations]).toEqual(["hopf", []]);
  expect(orbits.at(-1).parameter).toBeCloseTo(1, 3);
});

test("a branch whose period 2π/√(1 − p) blows up ends there", () => {
  const family = plane(([x, y], p) => [(p - x * x - y * y) * x - (1 - x) * y, (1 - x) * x + (p - x * x - y * y) * y]);
  const { end, orbits } = continueFromHopf(family, hopfAtOrigin(2), { range: [-1, 2], steps: 5 });
  const { period, parameter } = orbits.at(-1);
  expect(end).toBe("long-period");
  expect((period * Math.sqrt(1 - parameter)) / TURN).toBeCloseTo(1, 4);
});

test("an isola is followed once round, through both folds", () => {
  const family = plane(
    rotation(
      (square, p) => 0.25 - (square - 1) ** 2 - p * p,
      () => 1,
    ),
  );
  const guess = { ...circle(Math.sqrt(1.5), TURN), parameter: 0 };
  const { end, bifurcations } = continueOrbit(family, guess, { range: [-1, 1], direction: 1 });
  expect(end).toBe("closed");
  expect(bifurcations.map(({ orbit }) => orbit.parameter)).toEqual([expect.closeTo(0.5, 5), expect.closeTo(-0.5, 5)]);
});

test("two multipliers that leave the circle within one step give two bifurcations, in order", () => {
  const equations = driven((x, y, [u, v, w]) => {
    const square = x * x + y * y;
    return [(square - 0.501) * u - 0.3 * v, 0.3 * u + (square - 0.501) * v, (square - 0.5) * w];
  });
  const { bifurcations } = continueFromHopf(familyOf([1, 1, 1, 1, 1], equations), hopfAtOrigin(5), {
    range: [-1, 1],
    steps: 3,
  });
  expect(bifurcations.map(({ type, orbit }) => [type, orbit.parameter])).toEqual([
    ["cycle-branch", expect.closeTo(0.5, 5)],
    ["torus", expect.closeTo(0.501, 5)],
  ]);
});

test("criticality is that of the Hopf pair, also on an unstable branch and where another variable carries the nonlinearity", () => {
  const criticality = (sign) => {
    const family = familyOf([1, 1, 1, 1], ([x, y, z, u], p) => [
      (p + sign * z) * x - y,
      x + (p + sign * z) * y,
      x * x + y * y - z,
      0.3 * u,
    ]);
    return continueFromHopf(family, hopfAtOrigin(4), { range: [-0.05, 0.05], steps: 3 }).hopf.criticality;
  };
  expect([criticality(-1), criticality(1)]).toEqual(["supercritical", "subcritical"]);
});

test("a Hopf point that is only roughly known is refined", () => {
  const guess = { state: start(0, 0), parameter: 0.03, frequency: 1.1 };
  const { hopf } = continueFromHopf(plane(stuartLandau()), guess, { range: [-1, 0.1], steps: 3 });
  expect([hopf.parameter, hopf.frequency]).toEqual([expect.closeTo(0, 9), expect.closeTo(1, 9)]);
});

test("extremes between the steps are found", () => {
  const orbit = solveOrbit(plane(stuartLandau())(1), circle(1.1, 6));
  const [{ min, max }] = extremesAlong(orbit, 2, ([x, y]) => [3 * x + 4 * y]);
  // The orbit closes to 1e-6. The steps alone would miss by 0.1.
  expect([min, max]).toEqual([expect.closeTo(-5, 5), expect.closeTo(5, 5)]);
});

test("where there is no orbit, no Hopf point or no nonlinearity, that is an error and not an answer", () => {
  const range = [-1, 1];
  expect(() => solveOrbit(plane(stuartLandau())(-0.1), circle(0.5, TURN))).toThrow(/steady state/);
  expect(() =>
    continueFromHopf(
      plane(([x, y]) => [-x - y, x - y]),
      hopfAtOrigin(2),
      { range },
    ),
  ).toThrow(/no Hopf point/);
  expect(() =>
    continueFromHopf(
      plane(
        rotation(
          (_, p) => p,
          () => 1,
        ),
      ),
      hopfAtOrigin(2),
      { range },
    ),
  ).toThrow(/linear/);
});

test("bad options are refused", () => {
  const family = plane(stuartLandau());
  expect(() => continueFromHopf(family, hopfAtOrigin(2), { range: [1, 2] })).toThrow(/range/);
  expect(() => continueFromHopf(family, hopfAtOrigin(2), { range: [-1, 1], steps: 0 })).toThrow(/Steps/);
  expect(() => solveOrbit(family(1), circle(1, TURN), { tolerance: Number.NaN })).toThrow(/tolerance/);
  expect(() => solveOrbit(family(1), circle(1, -1))).toThrow(/period/);
});

test("a Hopf point at the origin stays in its place whatever the units", () => {
  for (let power = -9; power <= 9; power++) {
    const [a, b] = [10 ** power, 0.01];
    const family = (p) => ({
      dimension: 2,
      rightHandSide(_time, state, out) {
        const [x, y] = [state[0] / a, state[1] / b];
        const growth = p + (x * x + y * y);
        out.set([(growth * x - y) * a, (x + growth * y) * b]);
      },
    });
    const guess = { state: new Float64Array(2), parameter: 0, frequency: 1 };
    const { hopf } = continueFromHopf(family, guess, { range: [-1.9, 1], maxOrbits: 1 });
    expect(hopf.parameter, `units of ${a}`).toBeCloseTo(0, 9);
  }
});

test("short of a period doubling, an orbit that was solved twice round gets its single period", () => {
  for (let k = 0; k < 30; k++) {
    expect(settle(rossler(2.7 + k / 1000), start(1, 1, 0)).orbit.period).toBeCloseTo(5.76, 1);
  }
});
