// <live-plot figure="JSON">: draws a Plots/Figure.cs with plotly.js, and a key that works from the keyboard.
// The figure is an attribute, so it travels with the page's other changes and a slow tab only skips figures.
import { download } from "./plot-download.js";
import { colourOf, hasSteps, placeOf, roundAt, toPlotly } from "./plot-style.js";

const config = { displayModeBar: false, doubleClick: false, showTips: false, showAxisDragHandles: false };
let library;

function loadPlotly() {
  return library ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = document.querySelector("meta[name=plotly]").content;
    script.onload = resolve;
    script.onerror = () => {
      library = undefined;
      reject(new Error("plotly.js did not load."));
    };
    document.head.append(script);
  });
}

class LivePlot extends HTMLElement {
  static observedAttributes = ["figure"];

  #canvas = Object.assign(document.createElement("div"), { className: "canvas", role: "img" });
  #key = Object.assign(document.createElement("div"), { className: "key" });
  #keyShows = "";
  #toggled = new Map();
  #figure;
  #outdated = true;
  #busy = false;
  #inView = false;
  #pointer = null;
  #connection;

  connectedCallback() {
    this.#connection = new AbortController();
    const options = { signal: this.#connection.signal };
    const foot = Object.assign(document.createElement("div"), { className: "foot" });
    foot.append(this.#key, this.#downloads());
    this.replaceChildren(this.#canvas, foot);

    const view = new IntersectionObserver(entries => {
      this.#inView = entries.at(-1).isIntersecting;
      this.#draw();
    }, { rootMargin: "200px" });
    const size = new ResizeObserver(() => this.#redraw());
    view.observe(this);
    size.observe(this.#canvas);
    options.signal.addEventListener("abort", () => [view, size].forEach(observer => observer.disconnect()));

    addEventListener("themechange", () => this.#redraw(), options);
    document.addEventListener("visibilitychange", () => this.#draw(), options);

    // A redraw would cancel a drag, and wipe the values under the pointer.
    this.#canvas.addEventListener("pointerdown", () => this.#pointer = "down", options);
    this.#canvas.addEventListener("pointerenter", event => this.#pointer ??= event.pointerType === "mouse" ? "over" : null, options);
    this.#canvas.addEventListener("pointerleave", () => this.#release("over"), options);
    addEventListener("pointerup", () => setTimeout(() => this.#release("down")), options);
    addEventListener("pointercancel", () => this.#release("down"), options);
  }

  disconnectedCallback() {
    this.#connection.abort();
    window.Plotly?.purge(this.#canvas);
  }

  attributeChangedCallback() {
    this.#figure = JSON.parse(this.getAttribute("figure"));
    this.#canvas.ariaLabel = this.#figure.summary;
    this.#redraw();
  }

  #release(state) {
    if (this.#pointer === state) {
      this.#pointer = null;
      this.#draw();
    }
  }

  #redraw() {
    this.#outdated = true;
    this.#draw();
  }

  async #draw() {
    if (!this.#outdated || this.#busy || !this.#inView || document.hidden || this.#pointer === "down") {
      return;
    }

    this.#busy = true;
    try {
      await loadPlotly();
      await new Promise(requestAnimationFrame);
      if (this.isConnected) {
        await this.#paint();
      }
    } finally {
      this.#busy = false;
    }

    if (this.isConnected) {
      this.#draw();
    }
  }

  async #paint() {
    this.#outdated = false;
    const isFirst = !this.#canvas.on;
    const figure = this.#figure;
    const hovered = this.#pointer === "over" ? this.#canvas._hoverdata?.[0]?.x : undefined;
    const shown = figure.series.filter(series => this.#shows(series));
    this.#writeKey(figure);
    const { traces, layout } = toPlotly(figure, shown, this.#canvas);
    await Plotly.react(this.#canvas, traces, layout, config);
    if (hovered !== undefined) {
      Plotly.Fx.hover(this.#canvas, { xval: this.#canvas._fullLayout.xaxis.d2c(hovered) });
    }

    if (isFirst) {
      this.#canvas.on("plotly_relayout", change => this.#zoomed(change["xaxis.range[0]"], change["xaxis.range[1]"]));
      this.#canvas.on("plotly_beforehover", event => this.#hover(event));
      this.#canvas.on("plotly_click", ({ event }) => this.#clicked(event));
    }
  }

  #roundUnder(event) {
    const axis = this.#canvas._fullLayout.xaxis;
    const round = roundAt(this.#figure, axis.p2d(event.clientX - this.#canvas.getBoundingClientRect().left - axis._offset));
    return Math.max(this.#figure.x[0], Math.min(hasSteps(this.#figure) ? Math.floor(round) : Math.round(round), this.#figure.x.at(-1)));
  }

  // Plotly would show the nearest point, which in the second half of a step is the next round's.
  #hover(event) {
    if (!hasSteps(this.#figure) || event.clientX === undefined) {
      return true;
    }

    Plotly.Fx.hover(this.#canvas, { xval: this.#canvas._fullLayout.xaxis.d2c(placeOf(this.#figure, this.#roundUnder(event))) });
    return false;
  }

  #clicked(event) {
    if (this.#figure.zooms) {
      this.dispatchEvent(new CustomEvent("plotclick", { bubbles: true, detail: { round: this.#roundUnder(event) } }));
    }
  }

  #downloads() {
    const group = Object.assign(document.createElement("div"), { className: "downloads" });
    for (const format of ["svg", "png", "csv"]) {
      const label = `Download as ${format.toUpperCase()}`;
      const button = Object.assign(document.createElement("button"), { type: "button", ariaLabel: label, title: label });
      button.textContent = format.toUpperCase();
      button.addEventListener("click", async () => {
        const heading = this.closest(".panel")?.querySelector("h2")?.firstChild.textContent ?? "";
        await loadPlotly();
        await download(this.#figure, this.#figure.series.filter(series => this.#shows(series)), heading, format);
      });
      group.append(button);
    }

    return group;
  }

  #shows(series) {
    return this.#toggled.get(series.name) ?? !series.hidden;
  }

  #zoomed(left, right) {
    if (left !== undefined && right !== undefined) {
      const detail = { from: Math.floor(roundAt(this.#figure, left)), until: Math.ceil(roundAt(this.#figure, right)) + 1 };
      this.dispatchEvent(new CustomEvent("plotzoom", { bubbles: true, detail }));
    }
  }

  #writeKey(figure) {
    const entries = [...new Map(figure.series.map(series => [series.name, series])).values()];
    const readEvery = Math.max(1, ...entries.map(series => series.readEvery ?? 1));
    const note = [figure.note, readEvery > 1 && `One round in ${readEvery} is read: zoom in for every peak.`].filter(Boolean).join(" ");
    const shows = JSON.stringify([note, entries.map(series => [series.name, colourOf(series), this.#shows(series)])]);
    if (shows === this.#keyShows) {
      return;
    }

    const focused = [...this.#key.children].indexOf(document.activeElement);
    const needsKey = entries.length > 1 || entries.some(series => !this.#shows(series) || series.shade !== undefined);
    this.#keyShows = shows;
    this.#key.replaceChildren(...needsKey ? entries.map(series => this.#keyButton(series)) : [], note);
    this.#key.children[focused]?.focus();
  }

  #keyButton(series) {
    const button = Object.assign(document.createElement("button"), { type: "button", ariaPressed: this.#shows(series) });
    button.append(Object.assign(document.createElement("span"), { textContent: series.name }));
    button.classList.toggle("filled", series.style !== "line");
    button.style.setProperty("--swatch", colourOf(series, series.style === "band" ? 0.35 : 1));
    button.style.setProperty("--dash", series.dotted ? "dotted" : "solid");
    button.addEventListener("click", () => {
      this.#toggled.set(series.name, !this.#shows(series));
      this.#redraw();
    });
    return button;
  }
}

customElements.define("live-plot", LivePlot);
