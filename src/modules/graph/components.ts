/** The strongly connected components of a graph, each after all that it leads to. This is Tarjan's way, in a loop. */
export function componentsOf<Vertex>(
  vertices: Iterable<Vertex>,
  successorsOf: (vertex: Vertex) => Iterable<Vertex>,
): Vertex[][] {
  const components: Vertex[][] = [];
  /** When each vertex was reached, or `Infinity` once it is in a component. */
  const times = new Map<Vertex, number>();
  const open: Vertex[] = [];
  const trail: { time: number; earliest: number; base: number; rest: Iterator<Vertex> }[] = [];
  const enter = (vertex: Vertex): void => {
    const time = times.size;
    times.set(vertex, time);
    trail.push({ time, earliest: time, base: open.length, rest: successorsOf(vertex)[Symbol.iterator]() });
    open.push(vertex);
  };
  for (const root of vertices) {
    if (!times.has(root)) enter(root);
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const next = step.rest.next();
      if (!next.done) {
        const time = times.get(next.value);
        if (time === undefined) enter(next.value);
        else step.earliest = Math.min(step.earliest, time);
        continue;
      }
      trail.pop();
      const caller = trail.at(-1);
      if (caller) caller.earliest = Math.min(caller.earliest, step.earliest);
      if (step.earliest < step.time) continue;
      const component = open.splice(step.base);
      for (const vertex of component) times.set(vertex, Infinity);
      components.push(component);
    }
  }
  return components;
}
