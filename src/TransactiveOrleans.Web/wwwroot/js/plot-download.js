// Saves a figure as a picture, or its values as a table.
import { placeOf, toPlotly, token } from "./plot-style.js";

const size = { clientWidth: 1000, clientHeight: 480 };

function save(name, address) {
  Object.assign(document.createElement("a"), { download: name, href: address }).click();
}

// Users name agents, and a spreadsheet would run a name that begins like a formula.
const cell = text => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

const valueHeading = figure => figure.unit ? `value, ${figure.unit}` : "value";
const table = (header, lines) => `\ufeff${[header.map(cell).join(","), ...lines].join("\r\n")}\r\n`;

// One row a point, since the series of a figure need not share their rounds.
function toCsv(figure, shown) {
  if (shown.some(series => series.labels)) {
    return toBarsCsv(figure, shown);
  }

  const hasTime = figure.clock && !figure.across;
  const header = ["series", figure.across ?? "round", ...hasTime ? ["time"] : [], valueHeading(figure)];
  const rows = (series, name, values) => (series.x ?? figure.x).map((x, index) =>
    [cell(name), x, ...hasTime ? [placeOf(figure, x).slice(0, 19)] : [], values[index] ?? ""].join(","));
  const lines = shown.flatMap(series => {
    const side = { supply: " (supply)", demand: " (demand)", band: " (high)" }[series.style] ?? "";
    return [...series.low ? rows(series, `${series.name} (low)`, series.low) : [], ...rows(series, series.name + side, series.y)];
  });
  return table(header, lines);
}

function toBarsCsv(figure, shown) {
  const bars = shown.flatMap(series => series.y.map((value, index) => [cell(series.name), cell(series.labels[index]), value]));
  return table(["series", "name", valueHeading(figure)], bars.filter(([, , value]) => value !== null).map(bar => bar.join(",")));
}

function toPicture(figure, shown, format) {
  const { traces, layout } = toPlotly(figure, shown, size);
  const data = traces.map((trace, index) => ({ ...trace, showlegend: traces.findLastIndex(other => other.name === trace.name) === index }));
  const framed = {
    ...layout,
    showlegend: true,
    paper_bgcolor: token("panel"),
    margin: { ...layout.margin, t: 56 },
    title: { text: figure.summary.replaceAll("<", "&lt;"), font: { size: 14, color: token("ink") } },
  };
  return Plotly.toImage({ data, layout: framed }, { format, width: layout.width, height: layout.height, scale: format === "png" ? 2 : 1 });
}

export async function download(figure, shown, heading, format) {
  const name = `${heading.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "plot"}.${format}`;
  if (format !== "csv") {
    save(name, await toPicture(figure, shown, format));
    return;
  }

  const address = URL.createObjectURL(new Blob([toCsv(figure, shown)], { type: "text/csv" }));
  save(name, address);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
