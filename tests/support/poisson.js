// A plain Poisson regression, against which the page's slopes are checked.

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function solve(rows) {
  rows.forEach((pivot, i) => {
    for (const row of rows.filter((row) => row !== pivot)) {
      const factor = row[i] / pivot[i];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  });
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/** The slopes of `terms(x, y)` for points in a plot of `width` by `height`, by Newton's method on cells of 1 by 1. */
export function slopesOf(points, [width, height], terms) {
  const at = (x, y) => [1, ...terms(x, y)];
  const cells = Array.from({ length: width * height }, (_, i) =>
    at((i % width) + 0.5, Math.floor(i / width) + 0.5),
  );
  const seen = points.map(({ x, y }) => at(x, y)).reduce((a, b) => a.map((value, j) => value + b[j]));
  let beta = seen.map((_, j) => (j ? 0 : Math.log(points.length / cells.length)));
  for (let step = 0; step < 12; step++) {
    const rows = seen.map((total) => [...seen.map(() => 0), total]);
    for (const z of cells) {
      const mean = Math.exp(dot(z, beta));
      rows.forEach((row, i) => {
        z.forEach((value, j) => (row[j] += mean * z[i] * value));
        row[z.length] -= mean * z[i];
      });
    }
    beta = solve(rows).map((change, j) => beta[j] + change);
  }
  return beta.slice(1);
}
