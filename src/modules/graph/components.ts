/**
 * The strongly connected components of a graph, each after all that it leads to: Tarjan's algorithm, without recursion.
 */
export function componentsOf<Vertex>(
  vertices: Iterable<Vertex>,
  successorsOf: (vertex: Vertex) => Iterable<Vertex>,
): Vertex[][] {
  const components: Vertex[][] = [];
  /** The depth-first index of each vertex, or `Infinity` once it is in a component. */
  const indexes = new Map<Vertex, number>();
  const stack: Vertex[] = [];
  const frames: { index: number; lowLink: number; base: number; rest: Iterator<Vertex> }[] = [];
  const enter = (vertex: Vertex): void => {
    const index = indexes.size;
    indexes.set(vertex, index);
    frames.push({ index, lowLink: index, base: stack.length, rest: successorsOf(vertex)[Symbol.iterator]() });
    stack.push(vertex);
  };
  for (const root of vertices) {
    if (!indexes.has(root)) enter(root);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const next = frame.rest.next();
      if (!next.done) {
        const index = indexes.get(next.value);
        if (index === undefined) enter(next.value);
        else frame.lowLink = Math.min(frame.lowLink, index);
        continue;
      }
      frames.pop();
      const caller = frames.at(-1);
      if (caller) caller.lowLink = Math.min(caller.lowLink, frame.lowLink);
      if (frame.lowLink < frame.index) continue;
      const component = stack.splice(frame.base);
      for (const vertex of component) indexes.set(vertex, Infinity);
      components.push(component);
    }
  }
  return components;
}
