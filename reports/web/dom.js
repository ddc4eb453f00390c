// Builds elements. Strings only ever become text nodes or attribute values, never markup.

export const SEVERITIES = ["critical", "high", "medium", "low", "style"];
export const GRADES = ["certain", "likely", "possible"];

function fill(node, classes, parts) {
  node.classList.add(...classes);
  const hasProperties = parts[0]?.constructor === Object;
  for (const [name, value] of Object.entries(hasProperties ? parts.shift() : {})) {
    if (name.startsWith("on")) {
      node.addEventListener(name.slice(2), value);
    } else if (name === "style") {
      Object.entries(value).forEach(([property, text]) => node.style.setProperty(property, text));
    } else if (value !== false && value !== undefined && value !== null) {
      node.setAttribute(name, value === true ? "" : value);
    }
  }
  return setChildren(node, parts);
}

/** `el("a.big", { href }, "text")`. Children may be nested lists; false and null are left out. */
export function el(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElement(tag), classes, parts);
}

export function svg(selector, ...parts) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, parts);
}

export function setChildren(node, ...children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (child !== false && child !== null && child !== undefined) node.append(child);
  }
  return node;
}

export function formatCount(count) {
  return count.toLocaleString("en");
}

export function plural(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

/** `false_positive` as "False positive". */
export function wording(name) {
  return name[0].toUpperCase() + name.slice(1).replace("_", " ");
}

export function severityBadge(severity) {
  return el("span.severity", { "data-severity": severity }, wording(severity));
}

export function statusBadge(status) {
  return el("span.status", { "data-status": status }, wording(status));
}

export function notice(title, ...details) {
  return el("div.notice", el("h2", title), ...details);
}
