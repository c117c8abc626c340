/** Edit distance, with a swap of neighbours counted as one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replace, swapped ? rows[i - 2][j - 2] + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

const COMPARED_LETTERS = 40;
const LISTED = 20;

/** A sentence to append to "Unknown …": the nearest known name, or else the list of them. It starts with a space. */
export function suggestion(unknown: string, known: readonly string[]): string {
  const fold = (name: string): string => name.slice(0, COMPARED_LETTERS).toLowerCase();
  const [nearest] = known
    .map((name) => ({ name, edits: distance(fold(unknown), fold(name)) }))
    .sort((a, b) => a.edits - b.edits);
  if (!nearest) return "";
  if (nearest.edits <= Math.ceil((fold(unknown).length - 1) / 3)) return ` Did you mean "${nearest.name}"?`;
  return ` Known: ${known.slice(0, LISTED).join(", ")}${known.length > LISTED ? ", …" : "."}`;
}
