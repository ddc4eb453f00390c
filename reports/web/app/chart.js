// Plots of open reports.

import { el, formatCount, setChildren, severityBadge, SEVERITIES, sum, svg } from "../dom.js";

const HEIGHT = 250;
const MARGIN = { top: 12, right: 12, bottom: 26, left: 52 };
const DAY_MS = 24 * 60 * 60 * 1000;

export function formatTime(time) {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

export function sparkline(values) {
  const [width, height] = [96, 26];
  const shown = values.length > 1 ? values : [values[0], values[0]];
  const [least, most] = [Math.min(...shown), Math.max(...shown)];
  const y = (value) =>
    most === least ? height / 2 : 3 + ((most - value) / (most - least)) * (height - 6);
  const points = shown.map(
    (value, index) => `${1 + (index / (shown.length - 1)) * (width - 2)},${y(value)}`,
  );
  return svg(
    "svg.sparkline",
    { width, height, "aria-hidden": "true" },
    svg("polyline", { points: points.join(" ") }),
  );
}

/** A round distance between grid lines, so that about four cover `most`. */
function gridStep(most) {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(most / 4, 1)));
  return [1, 2, 5, 10].map((factor) => factor * magnitude).find((step) => step * 4 >= most);
}

function timeLabel(time, span) {
  if (span > 300 * DAY_MS)
    return new Date(time).toLocaleDateString(undefined, { month: "short", year: "numeric" });
  if (span > 3 * DAY_MS)
    return new Date(time).toLocaleDateString(undefined, { month: "short", day: "numeric" });
  return new Date(time).toLocaleTimeString(undefined, {
    timeStyle: span > 600_000 ? "short" : "medium",
  });
}

function drawPlot(points, width, onHover) {
  const start = points[0].time;
  const span = Math.max(points.at(-1).time - start, 1000);
  const most = points.reduce((highest, point) => Math.max(highest, sum(point.counts)), 1);
  const step = gridStep(most);
  const gridLines = Math.floor(most / step) + 1;
  const [right, bottom] = [width - MARGIN.right, HEIGHT - MARGIN.bottom];
  // A little room after the last point keeps a store that just happened visible.
  const x = (time) => MARGIN.left + ((time - start) / span) * (right - MARGIN.left) * 0.97;
  const y = (count) => bottom - (count / (gridLines * step)) * (bottom - MARGIN.top);

  // A count holds until the next store, so each band is a staircase. The gravest lies lowest.
  const edge = (bands) =>
    points.flatMap((point, index) => {
      const level = y(sum(point.counts.slice(0, bands)));
      return [
        `${x(point.time)},${level}`,
        `${points[index + 1] ? x(points[index + 1].time) : right},${level}`,
      ];
    });
  const band = (severity, index) =>
    svg("polygon.band", {
      "data-severity": severity,
      points: [...edge(index + 1), ...edge(index).reverse()].join(" "),
    });
  const outline = (severity, index) =>
    points.some((point) => point.counts[index] > 0) &&
    svg("polyline.edge", { "data-severity": severity, points: edge(index + 1).join(" ") });
  const gridLine = (_, index) => [
    svg("line.grid", { x1: MARGIN.left, x2: right, y1: y(index * step), y2: y(index * step) }),
    svg(
      "text",
      { x: MARGIN.left - 8, y: y(index * step) + 4, "text-anchor": "end" },
      formatCount(index * step),
    ),
  ];
  const tickCount = Math.max(Math.min(Math.floor(width / 160), Math.floor(span / 1000)), 1);
  const tick = (_, index) => {
    const time = start + (span * index) / tickCount;
    return svg(
      "text",
      { x: x(time), y: HEIGHT - 6, "text-anchor": "middle" },
      timeLabel(time, span),
    );
  };
  const cursor = svg("line.cursor", { y1: MARGIN.top, y2: bottom });
  const onpointermove = ({ offsetX }) => {
    ["x1", "x2"].forEach((name) =>
      cursor.setAttribute(name, Math.min(Math.max(offsetX, MARGIN.left), right)),
    );
    onHover(points.findLast((point) => x(point.time) <= offsetX) ?? points[0]);
  };
  return svg(
    "svg",
    {
      width,
      height: HEIGHT,
      role: "img",
      "aria-label": "Open reports over time",
      onpointermove,
      onpointerleave: () => onHover(points.at(-1)),
    },
    Array.from({ length: gridLines + 1 }, gridLine),
    SEVERITIES.map(band),
    SEVERITIES.map(outline).reverse(),
    Array.from({ length: tickCount + 1 }, tick),
    cursor,
  );
}

/** The API's timeline as stacked areas. The legend gives the counts under the pointer. */
export function timelineCard(timeline) {
  const points = timeline.map(({ at, open }) => ({
    time: Date.parse(at),
    counts: SEVERITIES.map((it) => open[it] ?? 0),
  }));
  const [legend, plot] = [el("div.legend"), el("div.plot")];
  const showPoint = (point) =>
    setChildren(
      legend,
      el("span.when", point === points.at(-1) ? "Now" : formatTime(point.time)),
      SEVERITIES.map((severity, index) =>
        el("span", severityBadge(severity), el("b", formatCount(point.counts[index]))),
      ),
    );
  showPoint(points.at(-1));
  new ResizeObserver(
    () => plot.clientWidth > 0 && setChildren(plot, drawPlot(points, plot.clientWidth, showPoint)),
  ).observe(plot);
  return el("section.card", el("header", el("h2", "Open reports over time"), legend), plot);
}
