// What the scenarios share. It runs in the browser, and takes nothing from React but `createElement`.
/* global document, window */
import { createElement } from "react";

export const h = createElement;
export const seen = [];
export const note = (...values) => void seen.push(values.map(String).join(" "));

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const later = (value) => sleep(20).then(() => value);

/** React holds back the content of a boundary for up to half a second. */
const QUIET = 600;

/** Waits until a container has stopped changing, and notes what it shows. */
export async function settle(container, quiet = 60) {
  for (let shown; shown !== container.innerHTML; await sleep(quiet)) shown = container.innerHTML;
  await document.activeViewTransition?.finished;
  note(container.innerHTML);
}

export function newContainer(html = "") {
  return document.body.appendChild(Object.assign(document.createElement("div"), { innerHTML: html }));
}

/** Clicks each button twice, and unmounts. */
export async function tour(root, container, { suspends = false } = {}) {
  const quiet = suspends ? QUIET : undefined;
  await settle(container, quiet);
  for (let click = 0; click < 2; click++) {
    for (const button of container.querySelectorAll("button")) button.click();
    await settle(container, quiet);
  }
  root.unmount();
  await settle(container);
}

export async function play(scenarios) {
  for (const scenario of scenarios) await scenario().catch((error) => note("failed", error.message));
  window.result = seen;
}
