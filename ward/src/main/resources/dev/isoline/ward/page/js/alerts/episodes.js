/**
 * One item for each problem. The QT alerts of an episode are shown as the gravest of them.
 * @param {Iterable<Alert>} alerts
 * @returns {Item[]}
 */
export function itemsOf(alerts) {
  /** @type {Map<string, Alert[]>} */
  const episodes = new Map();
  for (const alert of alerts) {
    episodes.set(alert.episode, [...(episodes.get(alert.episode) ?? []), alert]);
  }
  return [...episodes.values()].map((members) => {
    const [gravest, ...others] = members.toSorted((a, b) => a.rank - b.rank);
    return { ...gravest, raisedAt: Math.min(...members.map((each) => each.raisedAt)), others };
  });
}
