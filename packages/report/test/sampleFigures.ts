const range = (count, at) => Array.from({ length: count }, (_, index) => at(index));

/** Figures that use every kind of series, and strain the axes and the legend. */
export const sampleFigures = [
  {
    id: "errors",
    title: "Error against resolution",
    caption:
      "A caption that is long enough to need a second line, so that the wrapping of text is put to the test too.",
    x: { label: "N", scale: "log" },
    y: { label: "error in the maximal size (mm)", scale: "log" },
    series: [
      ...range(9, (k) => ({
        name: `method number ${k}`,
        kind: k % 2 ? "dots" : "lineWithDots",
        points: range(12, (i) => [5 + 4 * i, (5 + 4 * i) ** -(k + 1)]),
      })),
      {
        name: "N⁻¹",
        kind: "guide",
        points: [
          [5, 1],
          [50, 0.1],
        ],
      },
      {
        name: "N⁻²",
        kind: "guide",
        points: [
          [5, 0.1],
          [50, 0.001],
          [60, 0],
        ],
      },
    ],
  },
  {
    id: "plane",
    title: "The size-time plane",
    x: { label: "time (d)" },
    y: { label: "size (mm)" },
    series: [
      { name: "cohort", kind: "line", points: range(21, (i) => [i / 2, 1 - Math.exp(-i / 6)]) },
      { name: "Hopf", kind: "markers", points: [[4, 0.3]] },
      { name: "fold", kind: "markers", points: [[10, 0.5]] },
    ],
    shading: {
      label: "density (1/mm)",
      x: range(21, (i) => i / 2),
      y: range(11, (j) => j / 10),
      values: range(10, (j) => range(20, (i) => 3e-7 * Math.sin(i / 7) * j)),
    },
  },
  {
    id: "narrow",
    title: "Values that differ in the ninth digit",
    x: { label: "a parameter that hardly moves" },
    y: { label: "a vertical label that is far too long to fit beside the frame on a single line (1/d)" },
    series: [
      {
        name: "unstable",
        kind: "region",
        points: [
          [1e9, -2e-9],
          [1e9 + 2, -2e-9],
          [1e9 + 1, 1e-9],
        ],
      },
      {
        name: "W".repeat(60),
        kind: "line",
        dash: "dashed",
        points: [[1e9, 0], [1e9 + 1, 2e-9], null, [1e9 + 2, 0], [1e9 + 3, 1e-9]],
      },
    ],
  },
  { id: "empty", title: "Nothing to draw", x: { label: "x", scale: "log" }, y: { label: "y" }, series: [] },
];
