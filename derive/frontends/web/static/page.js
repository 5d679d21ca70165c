"use strict";
const draft = document.getElementById("draft");
const list = document.getElementById("steps");
const summary = document.getElementById("summary");
const undo = document.getElementById("undo");
const margin = document.getElementById("margin");
const verdict = document.getElementById("verdict");
const GRAVEST_FIRST = ["refuted", "suspect", "unreadable", "undecided", "carried", "conditional", "proved", "assumed"];
let timer, running = false, replaced = "";

function element(tag, className, text) {
  const node = document.createElement(tag);
  node.className = className;
  node.textContent = text ?? "";
  return node;
}

function goToLine(number) {
  const lines = draft.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  draft.focus();
  draft.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
}

function row(step) {
  const item = element("li", step.tone);
  item.dataset.line = step.line;
  const mark = element("span", "mark", step.mark);
  mark.setAttribute("role", "img");
  mark.setAttribute("aria-label", step.label);
  const line = element("button", "line", step.line);
  line.addEventListener("click", () => goToLine(step.line));
  const formula = element("div", "formula");
  if (step.mathml) formula.append(new DOMParser().parseFromString(step.mathml, "application/xml").documentElement);
  else formula.append(element("code", "", step.source));
  item.append(mark, line, formula, element("p", "note", step.message));
  if (step.advice) item.append(element("p", "advice", step.advice));
  return item;
}

function gravest(steps) {
  return [...steps].sort((a, b) => GRAVEST_FIRST.indexOf(a.tone) - GRAVEST_FIRST.indexOf(b.tone))[0];
}

function drawMargin(steps) {
  margin.replaceChildren(...draft.value.split("\n").map((_, index) => {
    const step = gravest(steps.filter((each) => each.line === index + 1));
    const line = element("div", step?.tone ?? "");
    line.append(element("span", "", index + 1), element("b", "", step?.mark));
    return line;
  }));
  margin.scrollTop = draft.scrollTop;
}

function showVerdict(headline, steps) {
  const first = steps.find((step) => step.tone === "refuted") ?? steps.find((step) => step.tone === "suspect");
  verdict.className = first?.tone ?? "";
  document.getElementById("headline").textContent = headline;
  document.getElementById("first").textContent = first ? first.advice || first.message : "";
}

// One request at a time; if the text changed meanwhile, its answer is dropped and another is sent.
async function check() {
  if (running) return;
  running = true;
  const text = draft.value;
  let answer;
  try {
    const body = JSON.stringify({ text, language: document.documentElement.lang });
    const response = await fetch("/api/check", { method: "POST", headers: { "Content-Type": "application/json" }, body });
    answer = await response.json();
  } catch {
    answer = { error: summary.dataset.offline };
  }
  running = false;
  if (text !== draft.value) return check();
  const steps = answer.error ? [] : answer.files[0].steps;
  list.replaceChildren(...steps.map(row));
  drawMargin(steps);
  showVerdict(answer.error ?? (text.trim() ? answer.headline : ""), steps);
  summary.textContent = answer.error ?? (text.trim() ? answer.message : "");
}

function changed() {
  try { localStorage.setItem("derive-draft", draft.value); } catch { /* private browsing */ }
  if (draft.value.split("\n").length !== margin.childElementCount) drawMargin([]);
  clearTimeout(timer);
  timer = setTimeout(check, 250);
}

function replaceDraft(text, canUndo) {
  if (undo.hidden) replaced = draft.value;
  undo.hidden = !canUndo || !replaced.trim();
  draft.value = text;
  changed();
}

for (const button of document.querySelectorAll("[data-text]")) {
  button.addEventListener("click", () => replaceDraft(button.dataset.text, true));
}
undo?.addEventListener("click", () => replaceDraft(replaced, false));
draft.addEventListener("input", changed);
draft.addEventListener("scroll", () => { margin.scrollTop = draft.scrollTop; });
try { draft.value = localStorage.getItem("derive-draft") ?? ""; } catch { /* private browsing */ }
check();
