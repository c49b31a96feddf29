// <graph-view box="left top width height">: zooms and pans the picture inside it, as the map of the grid does.
import { MapView } from "./map-view.js";

class GraphView extends HTMLElement {
  static observedAttributes = ["box"];

  #view = new MapView(() => this.#show());
  #corner = { x: 0, y: 0 };
  #connection;

  connectedCallback() {
    this.#connection = new AbortController();
    const options = { signal: this.#connection.signal };
    const size = new ResizeObserver(() => {
      Object.assign(this.#view, { width: this.clientWidth, height: this.clientHeight });
      this.#show();
    });
    size.observe(this);
    options.signal.addEventListener("abort", () => size.disconnect());

    this.#view.listen(this, event => this.#passOn(event), options);
    this.addEventListener("dragstart", event => event.preventDefault(), options);
    this.parentElement.addEventListener("click", event => {
      const factor = event.target.closest("[data-zoom]")?.dataset.zoom;
      if (factor) {
        this.#view.zoomBy(Number(factor));
      }
    }, options);
  }

  disconnectedCallback() {
    this.#connection.abort();
  }

  attributeChangedCallback() {
    const [x, y, width, height] = this.getAttribute("box").split(" ").map(Number);
    this.#corner = { x, y };
    this.#view.setExtent(width, height);
  }

  // The view has captured the pointer, so a click comes here and not to the agent or link under it.
  #passOn(event) {
    const under = event.target === this ? document.elementFromPoint(event.clientX, event.clientY) : null;
    if (under && under !== this) {
      under.dispatchEvent(new MouseEvent("click", event));
    }
  }

  #show() {
    const view = this.#view;
    if (view.width > 0) {
      const { scale } = view;
      const box = [this.#corner.x - view.left(0) / scale, this.#corner.y - view.top(0) / scale, view.width / scale, view.height / scale];
      this.querySelector("svg").setAttribute("viewBox", box.join(" "));
      this.querySelector("svg").style.setProperty("--zoom", scale);
      this.classList.toggle("zoomed", !view.isWhole);
    }
  }
}

customElements.define("graph-view", GraphView);
