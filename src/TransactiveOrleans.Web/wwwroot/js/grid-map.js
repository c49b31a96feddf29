// <grid-map shape="JSON" readings="JSON" bus="id" line="id">: draws a Grids/GridShape.cs with a Grids/GridReadings.cs on a canvas.
// Only an attribute that has changed travels, so a round costs its readings and not the shape.
import { paint, written } from "./map-paint.js";
import { lanesOf, partAt, sceneOf } from "./map-scene.js";
import { MapView } from "./map-view.js";

const element = (name, properties) => Object.assign(document.createElement(name), properties);

class GridMap extends HTMLElement {
  static observedAttributes = ["shape", "readings", "bus", "line"];

  #canvas = element("canvas", { tabIndex: 0, role: "img" });
  #tip = element("div", { className: "map-tip", hidden: true });
  #view = new MapView(() => this.#redraw());
  #shape;
  #lanes;
  #readings;
  #scene;
  #pointer;
  #clicked;
  #isChoiceNew = false;
  #frame = 0;
  #connection;

  connectedCallback() {
    this.#connection = new AbortController();
    const options = { signal: this.#connection.signal };
    const tools = element("div", { className: "map-tools" });
    tools.append(
      this.#button("Zoom in", "plus", () => this.#view.zoomBy(2)),
      this.#button("Zoom out", "minus", () => this.#view.zoomBy(0.5)),
      this.#button("Show the whole grid", "expand", () => this.#view.showWhole()));
    this.replaceChildren(this.#canvas, tools, this.#tip);

    const size = new ResizeObserver(() => this.#redraw());
    size.observe(this);
    options.signal.addEventListener("abort", () => size.disconnect());
    addEventListener("themechange", () => this.#redraw(), options);
    this.#view.listen(this.#canvas, event => this.#choose(event), options);
    this.#canvas.addEventListener("pointermove", event => this.#point(event.buttons ? undefined : [event.offsetX, event.offsetY]), options);
    this.#canvas.addEventListener("pointerleave", () => this.#point(undefined), options);
  }

  disconnectedCallback() {
    this.#connection.abort();
  }

  attributeChangedCallback(name, _, value) {
    if (name === "shape") {
      this.#shape = JSON.parse(value);
      this.#lanes = lanesOf(this.#shape);
      this.#scene = undefined;
      this.#view.setExtent(...[this.#shape.x, this.#shape.y].map(places => places.reduce((most, place) => Math.max(most, place), 0)));
    } else if (name === "readings") {
      this.#readings = JSON.parse(value);
      ["full", "tripped", "shortage", "surplus"].forEach(list => this.#readings[list] = new Set(this.#readings[list]));
    } else if (value !== null) {
      // What was clicked is in sight already.
      this.#isChoiceNew = value !== this.#clicked?.[name];
    }

    this.#redraw();
  }

  // Where a bus is drawn, from the map's top left corner; undefined while it is out of sight.
  placeOf(id) {
    return this.#scene?.buses.find(bus => this.#shape.buses[bus.index] === id);
  }

  #button(label, icon, action) {
    const button = element("button", { type: "button", className: "btn slim", ariaLabel: label, title: label, onclick: action });
    button.append(element("i", { className: `fa-solid fa-${icon}`, ariaHidden: true }));
    return button;
  }

  #redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#draw();
      this.#frame = 0;
    });
  }

  #draw() {
    const [shape, readings, view] = [this.#shape, this.#readings, this.#view];
    const chosen = { bus: shape.buses.indexOf(this.getAttribute("bus")), line: shape.lines.indexOf(this.getAttribute("line")) };
    Object.assign(view, { width: this.clientWidth, height: this.clientHeight });
    if (this.#isChoiceNew) {
      this.#reveal(chosen);
    }

    Object.assign(this.#canvas, { width: view.width * devicePixelRatio, height: view.height * devicePixelRatio });
    const pen = this.#canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.#scene = sceneOf(shape, this.#lanes, view);
    paint(pen, this.#scene, shape, readings, view, chosen);
    this.#point(this.#pointer);
    this.classList.toggle("zoomed", !view.isWhole);
    this.#canvas.ariaLabel = `Map of the grid. Buses: ${shape.buses.length}. Lines: ${shape.lines.length}, of which ${readings.full.size} full `
      + `and ${readings.tripped.size} tripped. Arrow keys move it, and plus and minus zoom. The table below lists its lines and buses.`;
  }

  #reveal({ bus, line }) {
    const [one, other] = bus >= 0 ? [bus, bus] : [this.#shape.from[line], this.#shape.to[line]];
    this.#isChoiceNew = false;
    if (one !== undefined) {
      this.#view.reveal(...[this.#shape.x, this.#shape.y].map(places => (places[one] + places[other]) / 2));
    }
  }

  #choose(event) {
    const { bus, line } = this.#scene ? partAt(this.#scene, event.offsetX, event.offsetY) : {};
    this.#clicked = { bus: this.#shape.buses[bus], line: this.#shape.lines[line] };
    this.dispatchEvent(new CustomEvent("mapclick", { bubbles: true, detail: this.#clicked }));
  }

  #point(pointer) {
    const rows = pointer && this.#scene ? this.#describe(partAt(this.#scene, ...pointer)) : [];
    this.#pointer = pointer;
    this.#tip.hidden = rows.length === 0;
    this.#canvas.style.cursor = rows.length === 0 ? "" : "pointer";
    if (rows.length > 0) {
      this.#tip.replaceChildren(...rows.filter(Boolean).map(textContent => element("div", { textContent })));
      this.#tip.style.left = `${Math.max(0, Math.min(pointer[0] + 14, this.clientWidth - this.#tip.offsetWidth))}px`;
      this.#tip.style.top = `${Math.min(pointer[1] + 14, this.clientHeight - this.#tip.offsetHeight)}px`;
    }
  }

  #describe({ bus, line }) {
    const [shape, readings] = [this.#shape, this.#readings];
    if (bus !== undefined) {
      const price = readings.price[bus];
      return [
        `Bus ${shape.buses[bus]}`,
        price !== null && `${written(price)} ${readings.priceUnit}`,
        readings.shortage.has(bus) && "Shortage",
        readings.surplus.has(bus) && "Surplus",
      ];
    }

    if (line === undefined) {
      return [];
    }

    const [flow, percent] = [readings.flow[line], readings.percent[line]];
    const toward = shape.buses[flow < 0 ? shape.from[line] : shape.to[line]];
    return readings.tripped.has(line) ? [`Line ${shape.lines[line]}`, "Tripped"] : [
      `Line ${shape.lines[line]}`,
      flow !== null && `${written(Math.abs(flow))} ${readings.powerUnit} toward ${toward}`,
      readings.full.has(line) ? "Full" : percent !== null && `${percent} % of its limit`,
    ];
  }
}

customElements.define("grid-map", GridMap);
