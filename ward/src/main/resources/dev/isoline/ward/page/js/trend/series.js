/**
 * Points as the columns that uPlot takes: seconds, then the fields. Where readings are missing a
 * row of nulls breaks the line, so that no line is drawn across a gap.
 * @param {TrendPoint[]} points
 * @param {(keyof TrendPoint)[]} fields
 * @returns {[number[], ...(number | null)[][]]}
 */
export function columns(points, fields) {
  /** @type {[number, TrendPoint | null][]} */
  const rows = [];
  points.forEach((point, at) => {
    const before = points[at - 1];
    if (before && point.start - before.end > Math.max(30_000, before.end - before.start)) {
      rows.push([before.end + 1, null]);
    }
    rows.push([point.end, point]);
  });
  return [
    rows.map(([millis]) => millis / 1000),
    ...fields.map((field) =>
      rows.map(([, point]) => /** @type {number | null} */ (point?.[field] ?? null)),
    ),
  ];
}

/**
 * An axis that holds the values and the limit, and is never so narrow that noise looks like change.
 * @param {(number | null | undefined)[]} values
 * @param {number} leastSpan
 * @returns {[number, number]}
 */
export function axisRange(values, leastSpan) {
  const known = values.filter((value) => typeof value === "number");
  const [low, high] = known.length > 0 ? [Math.min(...known), Math.max(...known)] : [60, 60];
  const pad = Math.max((leastSpan - (high - low)) / 2, (high - low) * 0.15);
  return [Math.floor((low - pad) / 10) * 10, Math.ceil((high + pad) / 10) * 10];
}

/**
 * Places labels so that none covers another. Up to four that collide stand side by side; more
 * share one label.
 * @param {number[]} wanted where each belongs, ascending
 * @param {number} width of a label
 * @param {number} left
 * @param {number} right
 * @returns {{at: number, members: number[]}[]}
 */
export function spread(wanted, width, left, right) {
  /** @param {number[]} group */
  const span = (group) => {
    const size = group.length > 4 ? 0 : (group.length - 1) * width;
    const middle = group.reduce((sum, index) => sum + wanted[index], 0) / group.length;
    const first = Math.max(left, Math.min(right - size, middle - size / 2));
    return [first, first + size];
  };
  /** @type {number[][]} */
  const groups = [];
  for (const index of wanted.keys()) {
    let group = [index];
    while (groups.length > 0 && span(group)[0] - span(groups[groups.length - 1])[1] < width) {
      group = [...(groups.pop() ?? []), ...group];
    }
    groups.push(group);
  }
  return groups.flatMap((members) =>
    members.length > 4
      ? [{ at: span(members)[0], members }]
      : members.map((index, place) => ({ at: span(members)[0] + place * width, members: [index] })),
  );
}
