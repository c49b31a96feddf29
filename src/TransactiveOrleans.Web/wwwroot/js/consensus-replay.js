// <consensus-replay trace="JSON">: plays a Network/Replay.cs on the graph of its panel, one beat of messages at a time.
const beatMilliseconds = 600;
const speeds = [1, 4, 16];
const mostFigures = 12;
const chart = { width: 1000, height: 100 };

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.textContent = text;
  return element;
}

// A pass with no messages, such as one past the limit, still takes a beat.
function toBeats(pass, passIndex) {
  const messages = (pass.messages ?? []).map(([beat, from, to, isReply, power]) => ({ beat, from, to, isReply, power }));
  const beats = messages.length ? [...Map.groupBy(messages, message => message.beat).values()] : [[]];
  return beats.map((messages, index) => ({ pass, passIndex, messages, isLast: index === beats.length - 1 }));
}

class ConsensusReplay extends HTMLElement {
  #trace;
  #beats;
  #at = 0;
  #speed = speeds[0];
  #timer;
  #play = this.#button("Play", () => this.#setPlaying(!this.#timer));
  #slider = make("input", { type: "range", className: "form-range", ariaLabel: "Moment of the replay", min: 0 });
  #words = make("p", { className: "words" });
  #found = make("p", { className: "found figures" });
  #count = make("p", { className: "muted figures" });
  #prices = shape("svg", { viewBox: `0 0 ${chart.width} ${chart.height}`, preserveAspectRatio: "none", role: "img" });

  get #graph() {
    return this.closest(".panel").querySelector(".graph");
  }

  connectedCallback() {
    // Blazor may still be filling in the attribute and the graph.
    queueMicrotask(() => this.isConnected && this.#open());
  }

  disconnectedCallback() {
    clearTimeout(this.#timer);
  }

  #open() {
    this.#trace = JSON.parse(this.getAttribute("trace"));
    this.#beats = this.#trace.passes.flatMap(toBeats);
    Object.assign(this.#slider, { max: this.#beats.length - 1, oninput: () => this.#jump(this.#slider.valueAsNumber) });
    this.#prices.ariaLabel = "The price after each pass";

    const speed = make("select", { className: "form-select", ariaLabel: "Speed of the replay" });
    speed.append(...speeds.map(times => new Option(`${times}×`, times)));
    speed.onchange = () => this.#speed = Number(speed.value);
    const controls = make("div", { className: "cluster" });
    const back = this.#button("Back", () => this.#jump(this.#at - 1));
    controls.append(this.#play, back, this.#button("Forward", () => this.#jump(this.#at + 1)), speed, this.#slider);
    const caption = make("div");
    caption.append(this.#words, this.#found, this.#count);
    const prices = make("figure");
    prices.append(this.#prices, make("figcaption", { className: "muted", textContent: "The price, pass by pass" }));
    this.replaceChildren(controls, caption, prices);

    this.#show(0);
    this.#setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  #button(textContent, onclick) {
    return make("button", { type: "button", className: "btn slim", textContent, onclick });
  }

  #jump(at) {
    this.#setPlaying(false);
    this.#show(Math.max(0, Math.min(at, this.#beats.length - 1)));
  }

  #setPlaying(isPlaying) {
    clearTimeout(this.#timer);
    this.#timer = isPlaying ? setTimeout(() => this.#advance(), beatMilliseconds / this.#speed) : undefined;
    this.#play.textContent = isPlaying ? "Pause replay" : "Play";
    this.#words.parentElement.ariaLive = isPlaying ? "off" : "polite";
  }

  #advance() {
    this.#show((this.#at + 1) % this.#beats.length);
    this.#setPlaying(this.#at < this.#beats.length - 1);
  }

  #show(at) {
    this.#at = this.#slider.value = at;
    const { pass, passIndex, messages, isLast } = this.#beats[at];
    const ended = this.#trace.passes.slice(0, passIndex + (isLast ? 1 : 0));
    const sent = pass.messages ? `${messages.length.toLocaleString("en")} messages under way` : "its messages were not traced";
    this.#words.textContent = pass.words;
    this.#found.textContent = ended.findLast(one => one.found)?.found ?? "No price is known yet.";
    this.#count.textContent = `Pass ${passIndex + 1} of ${this.#trace.passes.length}: ${sent}.`;

    const agents = new Map([...this.#graph.querySelectorAll("[data-id]")].map(agent => [agent.dataset.id, agent]));
    this.#growTree(agents, pass.isTree);
    this.#drawMessages(messages, index => agents.get(this.#trace.ids[index]).transform.baseVal[0].matrix);
    this.#drawPrices(ended.length);
  }

  // Until the wave has reached an agent, it and the link to its parent are faint.
  #growTree(agents, isGrowing) {
    const sent = isGrowing ? this.#beats.slice(0, this.#at + 1).flatMap(beat => beat.messages) : [];
    const reached = new Set(sent.map(message => this.#trace.ids[message.to]));
    agents.forEach((agent, id) => agent.toggleAttribute("data-unreached", isGrowing && !reached.has(id)));
    for (const link of this.#graph.querySelectorAll("[data-child]")) {
      link.toggleAttribute("data-unreached", isGrowing && !reached.has(link.dataset.child));
    }
  }

  #drawMessages(messages, placeOf) {
    const duration = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 0.8 * beatMilliseconds / this.#speed;
    const traffic = this.#graph.querySelector(".traffic");
    traffic.replaceChildren();
    for (const { from, to, isReply, power } of messages) {
      const [start, end] = [placeOf(from), placeOf(to)];
      const along = share => `translate(${start.e + share * (end.e - start.e)}px, ${start.f + share * (end.f - start.f)}px)`;
      const figure = power === null ? "" : `${power.toLocaleString("en", { maximumSignificantDigits: 4 })} ${this.#trace.unit}`;
      const message = shape("g", { class: isReply ? "reply" : "call" });
      const title = shape("title", {}, `${this.#trace.ids[from]} to ${this.#trace.ids[to]}${figure && ": "}${figure}`);
      message.append(title, shape("circle", { r: 4 }), shape("text", { x: 7, y: -5 }, messages.length <= mostFigures ? figure : ""));

      // It stops short of its receiver, so that a paused replay shows which way it went.
      message.style.transform = along(0.72);
      traffic.append(message);
      message.animate({ transform: [along(0), along(0.72)] }, duration);
    }
  }

  // The scale is that of the prices tried. A range that reaches the cap or the floor runs off it.
  #drawPrices(passesEnded) {
    const priced = this.#trace.passes.map((pass, index) => ({ ...pass, index })).filter(pass => pass.price !== null);
    const values = priced.map(pass => pass.price);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const room = (most - least) / 4 || Math.abs(most) / 10 || 1;
    const x = place => chart.width * (place + 0.5) / priced.length;
    const y = price => chart.height * Math.max(0, Math.min(1, (most + room - price) / (most - least + 2 * room)));
    const known = priced.filter(pass => pass.index < passesEnded);
    const upright = (kind, place, low, high) => shape("path", { class: kind, d: `M${x(place)} ${y(low)}V${y(high)}` });
    this.#prices.replaceChildren(
      shape("path", { class: "cleared", d: `M0 ${y(values.at(-1))}H${chart.width}` }),
      ...known.map((pass, place) => upright("range", place, pass.low ?? pass.price, pass.high ?? pass.price)),
      shape("polyline", { points: known.map((pass, place) => `${x(place)},${y(pass.price)}`).join(" ") }),
      ...known.map((pass, place) => upright("price", place, pass.price, pass.price)));
  }
}

customElements.define("consensus-replay", ConsensusReplay);
