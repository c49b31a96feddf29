// Turns a figure into plotly.js traces and layout, in the colours of the page's theme.
const millisecondsPerMinute = 60_000;
const millisecondsPerDay = 86_400_000;
const fewRounds = 24;
const timeTicks = [
  { dtickrange: [millisecondsPerMinute, millisecondsPerDay - 1], value: "%H:%M\n%-d %b" },
  { dtickrange: [millisecondsPerDay, 28 * millisecondsPerDay], value: "%-d %b\n%Y" },
];

export const token = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

// Plotly reads labels as a small HTML, and users name agents.
const asText = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export function colourOf(series, opacity = 1) {
  const shade = token("shades").split(" ")[series.shade];
  const hex = shade || token(series.colour === "grid" ? "grid-connection" : series.colour);
  const channels = [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16));
  return `rgba(${channels.join(", ")}, ${opacity})`;
}

// The minutes on the market's clock since round 0. An axis can't go back, so both passes of autumn's repeated hour share that hour.
function minutesAt(clock, round) {
  const moved = ({ round: change, minutes }) => {
    const span = minutes > 0 ? 1 : Math.max(1, -2 * minutes / clock.minutesPerRound);
    const from = minutes > 0 ? change - 1 : change - span / 2;
    return minutes * Math.min(1, Math.max(0, (round - from) / span));
  };
  return clock.changes.reduce((sum, change) => sum + moved(change), round * clock.minutesPerRound);
}

// Plotly has no time zones: it is given the market's own clock time, written as if in UTC.
export function placeOf(figure, round) {
  return figure.clock
    ? new Date(figure.clock.startMilliseconds + minutesAt(figure.clock, round) * millisecondsPerMinute).toISOString().slice(0, -1)
    : round;
}

export function roundAt(figure, place) {
  if (!figure.clock) {
    return place;
  }

  const [day, time = "00:00"] = place.split(" ");
  const milliseconds = Date.parse(`${day}T${time.includes(":") ? time : `${time}:00`}Z`);
  const minutes = (milliseconds - figure.clock.startMilliseconds) / millisecondsPerMinute;

  // The axis is straight but for the clock changes, so a few corrections find the round.
  let round = minutes / figure.clock.minutesPerRound;
  for (let i = 0; i < 20 && figure.clock.changes.length; i++) {
    round += (minutes - minutesAt(figure.clock, round)) / figure.clock.minutesPerRound / (i === 0 ? 1 : 2);
  }
  return round;
}

const isStacked = series => series.style === "supply" || series.style === "demand";

export const hasSteps = figure => figure.series.some(series => series.stepped || isStacked(series));

// A value holds from its round's start to the next one's, so the last step needs a point at its end.
function closed(figure, series) {
  const x = series.x ?? figure.x;
  const repeatLast = values => values && [...values, values.at(-1)];
  return x.length === 0 ? series : { ...series, x: [...x, x.at(-1) + 1], y: repeatLast(series.y), low: repeatLast(series.low), meta: "closed" };
}

function toTraces(figure, series) {
  const isSteps = isStacked(series) ? figure.x.length > fewRounds : series.stepped;
  const drawn = isSteps ? closed(figure, series) : series;
  return series.style === "band" ? toBand(figure, drawn) : toTrace(figure, drawn);
}

function toTrace(figure, series) {
  const x = series.x ?? figure.x;
  const trace = {
    type: "scatter",
    name: asText(series.name),
    x: x.map(round => placeOf(figure, round)),
    y: series.y,
    meta: series.meta,
    mode: x.length === 1 ? "markers" : "lines",
    line: { color: colourOf(series), width: figure.series.length > 3 ? 1.5 : 2, dash: series.dotted ? "dot" : "solid", shape: series.stepped ? "hv" : "linear" },
    marker: { color: colourOf(series), ...series.dotted ? { symbol: "line-ew-open", size: 28 } : { size: 8 } },
    hovertemplate: `%{y:,.5~r} ${asText(figure.unit)}`,
  };

  switch (series.style) {
    case "dots":
      return { ...trace, mode: "markers", marker: { ...trace.marker, size: 10, line: { color: token("panel"), width: 2 } } };
    case "area":
      return { ...trace, fill: "tozeroy", fillcolor: colourOf(series, 0.18) };
    case "bars":
      return { ...trace, type: "bar", customdata: series.labels.map(asText), hovertemplate: `%{customdata}: ${trace.hovertemplate}` };
    case "supply":
    case "demand":
      return toStacked(trace, series, figure);
    default:
      return trace;
  }
}

// Two traces, of which the second is filled down to the first and speaks for both under the pointer.
function toBand(figure, series) {
  const edge = { ...toTrace(figure, series), mode: "lines" };
  edge.line = { ...edge.line, color: colourOf(series, 0.45), width: 1 };
  const fill = { fill: "tonexty", fillcolor: colourOf(series, 0.16) };
  return [
    { ...edge, y: series.low, hovertemplate: undefined, hoverinfo: "skip" },
    { ...edge, ...fill, customdata: series.low, hovertemplate: `%{customdata:,.5~r} to ${edge.hovertemplate}` },
  ];
}

function toStacked(trace, series, figure) {
  const isSupply = series.style === "supply";
  const stacked = {
    ...trace,
    y: series.y.map(power => isSupply ? power : -power),
    customdata: series.y,
    hovertemplate: `${isSupply ? "supplies" : "draws"} %{customdata:,.5~r} ${figure.unit}`,
  };

  // A few rounds make no area to speak of.
  const round = figure.clock ? figure.clock.minutesPerRound * millisecondsPerMinute : 1;
  return figure.x.length <= fewRounds
    ? { ...stacked, type: "bar", offset: 0.1 * round, width: 0.8 * round, marker: { color: colourOf(series, 0.85) } }
    : { ...stacked, stackgroup: series.style, fillcolor: colourOf(series, 0.85), line: { width: 0, color: colourOf(series), shape: "hv" } };
}

function toMarks(figure) {
  const x = mark => placeOf(figure, mark.x);
  const upright = (place, line) => ({ type: "line", yref: "paper", x0: place, x1: place, y0: 0, y1: 1, line });
  const shapes = figure.marks.filter(mark => mark.shape === "event")
    .map(mark => upright(x(mark), { color: token("line-strong"), width: 1, dash: "dot" }));
  const annotations = figure.marks.map(mark => ({
    x: x(mark),
    y: mark.shape === "below" ? 0 : 1,
    yref: "paper",
    yanchor: { event: "bottom", above: "top", below: "middle" }[mark.shape],
    yshift: -4,
    showarrow: false,
    text: { event: "◆", above: "▲", below: "▼" }[mark.shape],
    font: { size: 10, color: token(mark.shape === "event" ? "muted" : "bad") },
    hovertext: mark.lines.map(asText).join("<br>"),
    hoverlabel: { bgcolor: token("panel"), bordercolor: token("line-strong"), font: { color: token("ink") } },
  }));
  if (figure.now !== undefined) {
    // A veil in the panel's colour makes all that is planned lighter, whatever its style.
    const now = placeOf(figure, figure.now);
    const end = placeOf(figure, figure.x.at(-1) + 1);
    const label = { x: now, y: 1, yref: "paper", yanchor: "bottom", yshift: -2, showarrow: false };
    const veil = { fillcolor: token("panel"), opacity: 0.5, line: { width: 0 } };
    shapes.unshift({ type: "rect", name: "plan", yref: "paper", x0: now, x1: end, y0: 0, y1: 1, ...veil });
    shapes.push(upright(now, { color: token("ink"), width: 1 }));
    annotations.push({ ...label, text: "now", xanchor: "right", xshift: -4, font: { size: 11, color: token("ink") } });
    annotations.push({ ...label, text: "plan", xanchor: "left", xshift: 4, font: { size: 11, color: token("muted") } });
  }

  if (figure.cursor >= figure.x[0] && figure.cursor <= figure.x.at(-1)) {
    shapes.push(upright(placeOf(figure, figure.cursor), { color: token("accent"), width: 2 }));
  }

  return { shapes, annotations };
}

function toXAxis(figure, axis) {
  const ofRounds = !figure.across;
  const span = figure.x.at(-1) - figure.x[0];
  const common = { ...axis, showgrid: false, zeroline: false, showline: true, linecolor: token("line"), spikecolor: token("line-strong"), spikethickness: -1, spikedash: "solid" };
  if (!ofRounds) {
    return { ...common, fixedrange: true, hoverformat: ",.4~r", title: { text: asText(figure.across), standoff: 6, font: { size: 11 } } };
  }

  const margin = span <= fewRounds ? 0.2 : 0;
  const end = figure.x.at(-1) + (hasSteps(figure) ? 1 : 0);
  const range = figure.x.length ? [placeOf(figure, figure.x[0] - margin), placeOf(figure, end + margin)] : undefined;
  return figure.clock
    ? { ...common, range, type: "date", hoverformat: "%a %-d %b %Y, %H:%M", tickformatstops: timeTicks }
    : { ...common, range, type: "linear", tickformat: ",d", dtick: span < 8 ? 1 : undefined, title: { text: "round", standoff: 4, font: { size: 11 } }, unifiedhovertitle: { text: "Round %{x:,d}" } };
}

// Whole powers of ten, so that a value that hardly moves looks flat.
function decades(shown) {
  const exponents = shown.flatMap(series => series.y).filter(value => value > 0).map(Math.log10);
  return exponents.length ? [Math.floor(Math.min(...exponents)) - 0.1, Math.ceil(Math.max(...exponents)) + 0.1] : undefined;
}

export function toPlotly(figure, shown, canvas) {
  const axis = { gridcolor: token("grid"), zerolinecolor: token("line-strong"), automargin: true, tickangle: 0, ticklabelstandoff: 4 };
  const layout = {
    width: canvas.clientWidth,
    height: canvas.clientHeight,
    margin: { l: 46, r: 10, t: 16, b: 38 },
    font: { family: token("font"), size: 11, color: token("muted") },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    showlegend: false,
    barmode: "relative",

    // On a touch screen a drag must scroll the page.
    dragmode: figure.zooms && matchMedia("(pointer: fine)").matches ? "zoom" : false,
    hovermode: figure.series.every(series => series.x) && figure.across ? "closest" : "x unified",
    hoverdistance: Math.max(20, Math.ceil(canvas.clientWidth / figure.x.length)),
    hoverlabel: { bgcolor: token("panel"), bordercolor: token("line-strong"), font: { color: token("ink"), size: 12 }, namelength: -1 },
    xaxis: toXAxis(figure, axis),
    yaxis: {
      ...axis,
      type: figure.logarithmic ? "log" : "linear",
      range: figure.logarithmic ? decades(shown) : figure.range,
      rangemode: figure.fromZero ? "tozero" : "normal",
      fixedrange: true,
      nticks: 6,
      exponentformat: "power",
      minexponent: figure.logarithmic ? 3 : 6,
      separatethousands: true,
    },
    ...toMarks(figure),
  };
  return { traces: shown.flatMap(series => toTraces(figure, series)), layout };
}
