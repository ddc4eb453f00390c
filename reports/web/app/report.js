// A report on the server: the viewer, with the review status and the discussion.

import { el, setChildren, statusBadge, wording } from "../dom.js";
import { FACETS } from "../facets.js";
import { preferences } from "../shell.js";
import { reportViewer, sideSection } from "../viewer.js";
import { get, getAll, request } from "./api.js";
import { formatTime } from "./chart.js";
import { lastList, runAddress } from "./navigation.js";

function commentView({ author, created_at: time, status, text }) {
  return el(
    "li",
    el("div.byline", el("b", author ?? "Anonymous"), el("span.faint", formatTime(time))),
    status && el("div", "Marked as ", statusBadge(status)),
    text && el("p", text),
  );
}

function reviewSection(detail, comments, session) {
  const path = `hashes/${encodeURIComponent(detail.hash)}/comments`;
  const mayWrite = session.role === "write";
  const thread = el("ol.comments", comments.map(commentView));
  const problem = el("p.problem", { role: "alert" });
  const text = el("textarea", { rows: 2, placeholder: "Add a comment", "aria-label": "Comment" });
  const name = el("input", {
    placeholder: "Your name",
    "aria-label": "Your name",
    value: preferences.get("name"),
  });
  const submit = el("button.primary", "Comment");

  // A comment that is being written goes along with a change of status, as its reason.
  async function send(status) {
    if (submit.disabled || (!status && !text.value.trim())) return;
    preferences.set("name", name.value.trim());
    submit.disabled = true;
    try {
      thread.append(
        commentView(
          await request("POST", path, {
            status,
            text: text.value,
            author: name.value.trim() || null,
          }),
        ),
      );
      text.value = "";
      problem.textContent = "";
      if (status) showStatus(status);
    } catch (error) {
      problem.textContent = `Not saved: ${error.message}`;
    }
    submit.disabled = false;
  }

  const statuses = el("div.statuses", { role: "group", "aria-label": "Review status" });
  function showStatus(current) {
    const button = (status) => {
      const onclick = () => status !== current && send(status);
      return el(
        "button",
        {
          "aria-pressed": String(status === current),
          disabled: !mayWrite && status !== current,
          onclick,
        },
        wording(status),
      );
    };
    setChildren(statuses, FACETS.review.values.map(button));
  }
  showStatus(detail.review);

  const onsubmit = (event) => {
    event.preventDefault();
    send();
  };
  const onkeydown = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && send();
  const form = el(
    "form",
    { onsubmit, onkeydown },
    text,
    el("div.actions", !session.user && name, submit),
  );
  return sideSection("Review", el("div.review", statuses, thread, mayWrite && form, problem));
}

export async function reportPage({ session, argument: id }) {
  const detail = await get(`reports/${encodeURIComponent(id)}`);
  const comments = await getAll(`hashes/${encodeURIComponent(detail.hash)}/comments`);
  if (lastList.ids.at(-1) === detail.id) await lastList.extend();
  const place = lastList.ids.indexOf(detail.id);
  const neighbour = (by) =>
    place >= 0 && lastList.ids[place + by] && `/reports/${lastList.ids[place + by]}`;
  const viewer = reportViewer({
    report: detail.report,
    previews: detail.previews,
    page: detail.checker_page,
    loadSource: (file) => get(`reports/${detail.id}/source`, { file }).catch(() => null),
    links: { list: lastList.address, previous: neighbour(-1), next: neighbour(1) },
    facts: [
      ["Run", el("a.link", { href: runAddress(detail.run) }, detail.run)],
      ["Detection", statusBadge(detail.detection)],
      ["First seen", formatTime(detail.detected_at)],
      ["Resolved", detail.resolved_at && formatTime(detail.resolved_at)],
    ],
    side: reviewSection(detail, comments, session),
  });
  return { title: detail.message, ...viewer };
}
