// Paints a scene with one round's readings. Things of one look share a path, which keeps 10,000 buses quick.
import { token } from "./plot-style.js";

const priceSteps = 32;
const loadingSteps = 5;
const mostLabels = 250;

// A bus's radius in pixels, at and below which the map is a crowd.
const crowded = 3;
const figures = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

export const written = value => figures.format(value).replace("-", "−");

function priceColours() {
  const stops = token("price-scale").match(/#\w{6}/g).map(hex => [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16)));
  return Array.from({ length: priceSteps + 1 }, (_, step) => {
    const at = step / priceSteps * (stops.length - 1);
    const below = Math.min(Math.floor(at), stops.length - 2);
    return `rgb(${stops[below].map((channel, i) => Math.round(channel + (stops[below + 1][i] - channel) * (at - below))).join(" ")})`;
  });
}

function inGroups(parts, keyOf) {
  const groups = new Map();
  for (const part of parts) {
    const key = keyOf(part);
    groups.get(key)?.push(part) ?? groups.set(key, [part]);
  }

  return [...groups].sort(([one], [other]) => one - other);
}

function stroke(pen, lines, colour, width, dashes = []) {
  pen.beginPath();
  for (const { x, y, dx, dy, length } of lines) {
    pen.moveTo(x - dx * length / 2, y - dy * length / 2);
    pen.lineTo(x + dx * length / 2, y + dy * length / 2);
  }

  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

function arrows(pen, lines, readings, size, colour) {
  pen.beginPath();
  for (const line of lines.filter(one => one.length > 4 * size && readings.flow[one.index])) {
    const [dx, dy] = [line.dx, line.dy].map(part => part * size * Math.sign(readings.flow[line.index]));
    pen.moveTo(line.x + dx, line.y + dy);
    pen.lineTo(line.x - dx - 0.8 * dy, line.y - dy + 0.8 * dx);
    pen.lineTo(line.x - dx + 0.8 * dy, line.y - dy - 0.8 * dx);
  }

  pen.fillStyle = colour;
  pen.fill();
}

function rings(pen, places, radius, colour, width) {
  pen.beginPath();
  for (const { x, y } of places) {
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }

  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
}

function paintOrdinaryLines(pen, scene, readings) {
  const ordinary = scene.lines.filter(line => !readings.full.has(line.index) && !readings.tripped.has(line.index));
  const thinnest = Math.min(1.5, scene.radius / 2.5);
  for (const [step, lines] of inGroups(ordinary, line => Math.round(Math.min(readings.percent[line.index] ?? 0, 100) / 100 * loadingSteps))) {
    const loading = step / loadingSteps;
    const colour = `color-mix(in srgb, ${token("ink")} ${Math.round(30 + 50 * loading)}%, ${token("raised")})`;
    stroke(pen, lines, colour, thinnest * (1 + 1.4 * loading));
    if (scene.radius > crowded) {
      arrows(pen, lines, readings, 2.5 + scene.radius / 3 + loading, colour);
    }
  }
}

// A full line is a thick double stroke, and a tripped one is dashed with a cross, so that neither depends on colour.
function paintMarkedLines(pen, scene, readings) {
  const full = scene.lines.filter(line => readings.full.has(line.index));
  const width = 4.5 + scene.radius / 3;
  pen.lineCap = "round";
  stroke(pen, full, token("ink"), width);
  stroke(pen, full, token("warn-wash"), width / 3);
  pen.lineCap = "butt";
  arrows(pen, full, readings, width + 2, token("ink"));
  if (scene.radius <= crowded) {
    rings(pen, full.filter(line => line.length < 20), 13, token("ink"), 1.5);
  }

  const tripped = scene.lines.filter(line => readings.tripped.has(line.index));
  const crosses = tripped.flatMap(line => [1, -1].map(side => ({ ...line, dx: Math.SQRT1_2, dy: side * Math.SQRT1_2, length: 16 })));
  stroke(pen, tripped, token("bad"), 1.5, [5, 5]);
  stroke(pen, crosses, token("bad"), 2.5);
}

function paintBuses(pen, scene, readings) {
  const colours = priceColours();
  const [low, middle, high] = readings.scale;
  const shareOf = price => price === middle ? 0.5 : 0.5 + 0.5 * (price - middle) / (price > middle ? high - middle : middle - low);
  const stepOf = price => price === null ? -1 : Math.round(Math.min(Math.max(shareOf(price), 0), 1) * priceSteps);
  Object.assign(pen, { strokeStyle: token("muted"), lineWidth: Math.min(1.25, scene.radius / 6) });
  for (const [step, buses] of inGroups(scene.buses, bus => stepOf(readings.price[bus.index]))) {
    pen.beginPath();
    for (const { index, x, y } of buses) {
      const points = readings.shortage.has(index) ? 1 : readings.surplus.has(index) ? -1 : 0;
      if (points) {
        const size = scene.radius + 4;
        pen.moveTo(x, y - points * size * 1.15);
        pen.lineTo(x + size, y + points * size * 0.7);
        pen.lineTo(x - size, y + points * size * 0.7);
        pen.closePath();
      } else {
        pen.moveTo(x + scene.radius, y);
        pen.arc(x, y, scene.radius, 0, 2 * Math.PI);
      }
    }

    pen.fillStyle = colours[step] ?? token("panel");
    pen.fill();
    if (scene.radius > 2) {
      pen.stroke();
    }
  }
}

// The four sides of a bus, those furthest from its lines first.
function sidesOf(bus, scene, shape) {
  const leaving = scene.lines.filter(line => shape.from[line.index] === bus || shape.to[line.index] === bus)
    .map(line => shape.from[line.index] === bus ? [line.dx, line.dy] : [-line.dx, -line.dy]);
  const blocked = ([right, down]) => Math.max(0.1, ...leaving.map(([dx, dy]) => dx * right + dy * down));
  return [[0, 1], [0, -1], [1, 0], [-1, 0]].sort((one, other) => blocked(one) - blocked(other));
}

// Writes each label at the first of its places that is free, or not at all.
function paintLabels(pen, scene, shape, readings, view) {
  const lineHeight = 13;
  const taken = scene.buses.map(bus => ({ x: bus.x, y: bus.y, halfWidth: scene.radius, halfHeight: scene.radius }));
  const isFree = box => box.x > box.halfWidth && box.x < view.width - box.halfWidth
    && box.y > box.halfHeight && box.y < view.height - box.halfHeight && !taken.some(other =>
    Math.abs(box.x - other.x) < box.halfWidth + other.halfWidth && Math.abs(box.y - other.y) < box.halfHeight + other.halfHeight);
  const colours = [token("ink"), token("muted")];
  Object.assign(pen, { font: `500 11px ${token("font")}`, textAlign: "center", textBaseline: "middle" });
  Object.assign(pen, { strokeStyle: token("raised"), lineWidth: 3, lineJoin: "round" });

  function write(texts, around, gap, sides, firstColour) {
    const halfWidth = Math.max(...texts.map(text => pen.measureText(text).width)) / 2 + 2;
    const halfHeight = texts.length * lineHeight / 2;
    const box = sides
      .map(([right, down]) => ({ x: around.x + right * (gap + halfWidth), y: around.y + down * (gap + halfHeight), halfWidth, halfHeight }))
      .find(isFree);
    if (box) {
      taken.push(box);
      texts.forEach((text, row) => {
        const place = [text, box.x, box.y - halfHeight + (row + 0.5) * lineHeight];
        pen.fillStyle = colours[firstColour + row];
        pen.strokeText(...place);
        pen.fillText(...place);
      });
    }
  }

  for (const bus of scene.buses) {
    const [name, price] = [shape.buses[bus.index], readings.price[bus.index]];
    const texts = [name.length > 22 ? `${name.slice(0, 21)}…` : name, ...price === null || scene.radius < 8 ? [] : [written(price)]];
    write(texts, bus, scene.radius + 5, sidesOf(bus.index, scene, shape), 0);
  }

  for (const line of scene.lines.filter(one => one.length > 70 && readings.percent[one.index] !== null && !readings.tripped.has(one.index))) {
    const isFull = readings.full.has(line.index);
    const sides = [[line.dy, -line.dx], [-line.dy, line.dx]];
    write([isFull ? "full" : `${readings.percent[line.index]} %`], line, isFull ? 13 : 9, sides, isFull ? 0 : 1);
  }
}

export function paint(pen, scene, shape, readings, view, chosen) {
  pen.clearRect(0, 0, view.width, view.height);
  pen.globalAlpha = 0.3;
  stroke(pen, scene.lines.filter(line => line.index === chosen.line), token("accent"), 22);
  pen.globalAlpha = 1;

  // In a crowd the buses would hide the full lines.
  const layers = scene.radius > crowded
    ? [paintOrdinaryLines, paintMarkedLines, paintBuses]
    : [paintOrdinaryLines, paintBuses, paintMarkedLines];
  layers.forEach(layer => layer(pen, scene, readings));

  rings(pen, scene.buses.filter(bus => bus.index === chosen.bus), scene.radius + 4, token("accent"), 3);
  if (scene.buses.length <= mostLabels) {
    paintLabels(pen, scene, shape, readings, view);
  }
}
