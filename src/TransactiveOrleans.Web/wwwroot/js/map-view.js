// Which part of the map is in sight, and the wheel, drags, pinches and keys that change it.
const clickSlack = 5;
const keyStep = 80;

export class MapView {
  width = 0;
  height = 0;

  // The middle of the view, in the map's own units. A zoom of 1 shows the whole map.
  #x = 0;
  #y = 0;
  #zoom = 1;
  #extent = { x: 0, y: 0 };
  #pointers = new Map();
  #dragged = 0;
  #changed;

  constructor(changed) {
    this.#changed = changed;
  }

  get isWhole() {
    return this.#zoom === 1;
  }

  // Pixels for one unit of the map, which is about the length of a usual line.
  get scale() {
    return this.#wholeScale * this.#zoom;
  }

  get #wholeScale() {
    // A small grid needs room for the names of its outer buses.
    const margin = Math.max(this.#extent.x, this.#extent.y) > 30 ? 16 : 44;
    const room = pixels => Math.max(pixels - 2 * margin, margin);
    return Math.min(room(this.width) / this.#extent.x, room(this.height) / this.#extent.y, 420);
  }

  left(x) {
    return (x - this.#x) * this.scale + this.width / 2;
  }

  top(y) {
    return (y - this.#y) * this.scale + this.height / 2;
  }

  setExtent(x, y) {
    this.#extent = { x, y };
    if (this.isWhole) {
      this.showWhole();
    }
  }

  showWhole() {
    this.#zoom = 1;
    this.#moveTo(this.#extent.x / 2, this.#extent.y / 2);
  }

  // Brings a place into sight, near enough to tell its lines apart.
  reveal(x, y) {
    const legible = 14;
    const isInSight = Math.abs(x - this.#x) * this.scale < this.width / 2 && Math.abs(y - this.#y) * this.scale < this.height / 2;
    if (this.scale < legible) {
      this.#zoom *= 4 * legible / this.scale;
    } else if (isInSight) {
      return;
    }

    this.#moveTo(x, y);
  }

  zoomBy(factor, left = this.width / 2, top = this.height / 2) {
    const before = this.scale;
    this.#zoom = Math.min(Math.max(this.#zoom * factor, 1), Math.max(8, 4000 / this.#wholeScale));
    if (this.isWhole) {
      return this.showWhole();
    }

    const shift = 1 / before - 1 / this.scale;
    this.#moveTo(this.#x + (left - this.width / 2) * shift, this.#y + (top - this.height / 2) * shift);
  }

  // Listens on the canvas. A press that hardly moves is passed on as a click.
  listen(canvas, clicked, options) {
    canvas.addEventListener("wheel", event => this.#wheel(event), { ...options, passive: false });
    canvas.addEventListener("keydown", event => this.#key(event), options);
    canvas.addEventListener("pointerdown", event => {
      canvas.setPointerCapture(event.pointerId);
      this.#dragged = this.#pointers.size === 0 ? 0 : Infinity;
      this.#pointers.set(event.pointerId, { left: event.offsetX, top: event.offsetY });
    }, options);
    canvas.addEventListener("pointermove", event => this.#drag(event), options);
    canvas.addEventListener("lostpointercapture", event => this.#pointers.delete(event.pointerId), options);
    canvas.addEventListener("click", event => this.#dragged < clickSlack && clicked(event), options);
  }

  #moveTo(x, y) {
    this.#x = Math.min(Math.max(x, 0), this.#extent.x);
    this.#y = Math.min(Math.max(y, 0), this.#extent.y);
    this.#changed();
  }

  #pan(right, down) {
    this.#moveTo(this.#x - right / this.scale, this.#y - down / this.scale);
  }

  #wheel(event) {
    // Once the whole map is in sight, scrolling on moves the page.
    if (!(this.isWhole && event.deltaY > 0)) {
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 0.002 : 0.05)), event.offsetX, event.offsetY);
    }
  }

  #drag(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) {
      return;
    }

    const now = { left: event.offsetX, top: event.offsetY };
    const other = [...this.#pointers.values()].find(pointer => pointer !== before);
    const apart = (one, two) => Math.hypot(one.left - two.left, one.top - two.top);
    this.#pointers.set(event.pointerId, now);
    this.#dragged += apart(before, now);
    if (other) {
      this.zoomBy(apart(now, other) / Math.max(1, apart(before, other)), other.left, other.top);
    } else {
      this.#pan(now.left - before.left, now.top - before.top);
    }
  }

  #key(event) {
    const action = {
      "ArrowLeft": () => this.#pan(keyStep, 0),
      "ArrowRight": () => this.#pan(-keyStep, 0),
      "ArrowUp": () => this.#pan(0, keyStep),
      "ArrowDown": () => this.#pan(0, -keyStep),
      "+": () => this.zoomBy(1.5),
      "=": () => this.zoomBy(1.5),
      "-": () => this.zoomBy(1 / 1.5),
      "0": () => this.showWhole(),
    }[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }
}
