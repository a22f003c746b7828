"use strict";

function marksOf(names) {
  return (names || "").split(" ").filter(Boolean).flatMap((name) => [...document.querySelectorAll(`[data-at~="${name}"]`)]);
}

// Shows a finding in the list, and its figure and inputs in the report.
function choose(finding, clickedMark) {
  for (const shown of document.querySelectorAll(".chosen, .report a.input")) shown.classList.remove("chosen", "input");
  const figure = marksOf(finding.dataset.figure);
  for (const mark of marksOf(finding.dataset.inputs)) mark.classList.add("input");
  for (const element of [finding, ...figure]) element.classList.add("chosen");
  finding.closest("details").open = true;
  if (clickedMark) finding.scrollIntoView({ block: "nearest" });
  else if (figure.length) reveal(figure[0]);
}

// Where the report scrolls on its own, the list stays where it is.
function reveal(mark) {
  const pane = mark.closest(".report");
  if (pane.scrollHeight > pane.clientHeight) {
    pane.scrollTop += mark.getBoundingClientRect().top - pane.getBoundingClientRect().top - pane.clientHeight / 2;
  }
  mark.scrollIntoView({ block: "nearest", inline: "nearest" });
}

document.addEventListener("click", (event) => {
  const mark = event.target.closest(".report a[href]");
  const finding = mark ? document.getElementById(mark.hash.slice(1)) : event.target.closest(".findings li");
  if (mark) event.preventDefault();
  if (finding) choose(finding, mark);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches(".findings li")) choose(event.target);
});

const first = document.querySelectorAll("article").length === 1 && document.querySelector(":is(.deciding, .error, .query) li");
if (first && matchMedia("(min-width: 56rem)").matches) choose(first);
