// A grid's shape as it lies on the screen: where each bus and line is, and what is under the pointer.
const parallelGap = 8;
const reach = 7;

// How far to one side each line is drawn, in steps, so that parallel lines lie next to each other.
export function lanesOf(shape) {
  const bundles = new Map();
  shape.from.forEach((from, line) => {
    const key = Math.min(from, shape.to[line]) * shape.buses.length + Math.max(from, shape.to[line]);
    bundles.get(key)?.push(line) ?? bundles.set(key, [line]);
  });

  const lanes = new Float32Array(shape.lines.length);
  for (const bundle of bundles.values()) {
    bundle.forEach((line, rank) => lanes[line] = (rank - (bundle.length - 1) / 2) * (shape.from[line] < shape.to[line] ? 1 : -1));
  }

  return lanes;
}

// Holds only what is in sight.
export function sceneOf(shape, lanes, view) {
  const left = shape.x.map(x => view.left(x));
  const top = shape.y.map(y => view.top(y));
  const overlaps = (one, other, size) => Math.max(one, other) > -20 && Math.min(one, other) < size + 20;
  const buses = [];
  shape.buses.forEach((_, index) => {
    if (overlaps(left[index], left[index], view.width) && overlaps(top[index], top[index], view.height)) {
      buses.push({ index, x: left[index], y: top[index] });
    }
  });

  // Signs shrink as the view grows crowded.
  const spacing = Math.min(view.scale * 1.3, Math.sqrt(view.width * view.height / Math.max(1, buses.length)));
  const radius = Math.min(Math.max(spacing / 7, buses.length > 2000 ? 1.6 : 3), 10);
  const lines = [];
  shape.from.forEach((from, index) => {
    const to = shape.to[index];
    if (overlaps(left[from], left[to], view.width) && overlaps(top[from], top[to], view.height)) {
      const length = Math.hypot(left[to] - left[from], top[to] - top[from]) || 1;
      const [dx, dy] = [(left[to] - left[from]) / length, (top[to] - top[from]) / length];
      const aside = lanes[index] * Math.min(parallelGap, radius);
      lines.push({ index, x: (left[from] + left[to]) / 2 - dy * aside, y: (top[from] + top[to]) / 2 + dx * aside, dx, dy, length });
    }
  });
  return { buses, lines, radius };
}

// Gives { bus } or { line } by number, or nothing.
export function partAt(scene, x, y) {
  const nearest = (parts, distance, within) => parts.reduce(
    (best, part) => distance(part) < best.distance ? { index: part.index, distance: distance(part) } : best,
    { distance: within }).index;
  const toLine = line => {
    const along = Math.min(Math.max((x - line.x) * line.dx + (y - line.y) * line.dy, -line.length / 2), line.length / 2);
    return Math.hypot(x - line.x - along * line.dx, y - line.y - along * line.dy);
  };

  const bus = nearest(scene.buses, one => Math.hypot(x - one.x, y - one.y), scene.radius + 3);
  return bus === undefined ? { line: nearest(scene.lines, toLine, reach) } : { bus };
}
