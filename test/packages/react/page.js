// What the scenarios share. It runs in the browser, and takes nothing from React but `createElement`.
/* global document, window, requestAnimationFrame */
import { createElement } from "react";

export const h = createElement;
export const seen = [];
export const note = (...values) => void seen.push(values.map(String).join(" "));

/** React holds some commits back by a timer. This module runs before react-dom, and so sees each of them. */
const timers = new Set();
const { setTimeout: setTimer, clearTimeout: clearTimer } = window;
window.setTimeout = (callback, delay = 0, ...values) => {
  const timer = setTimer(() => (timers.delete(timer), callback(...values)), delay);
  // A longer one only ends a wait for something that has failed.
  if (delay <= 1000) timers.add(timer);
  return timer;
};
window.clearTimeout = (timer) => (timers.delete(timer), clearTimer(timer));

export const later = (value) => new Promise((resolve) => window.setTimeout(resolve, 20, value));

/** React's scheduler runs its tasks by such messages. */
function nextMessage() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => (port1.onmessage = resolve));
}

/** Waits until React has nothing left to do, however slow the machine is, and notes what a container shows. */
export async function settle(container) {
  for (let state, idleTurns = 0; idleTurns < 20; idleTurns++) {
    const transition = document.activeViewTransition;
    await (transition?.finished ?? (idleTurns % 10 === 0 ? new Promise(requestAnimationFrame) : nextMessage()));
    const now = `${seen.length} ${container.innerHTML}`;
    if (now !== state || transition || timers.size > 0) idleTurns = -1;
    state = now;
  }
  note(container.innerHTML);
}

export function newContainer(html = "") {
  return document.body.appendChild(Object.assign(document.createElement("div"), { innerHTML: html }));
}

/** Clicks each button twice, and unmounts. */
export async function tour(root, container) {
  await settle(container);
  for (let click = 0; click < 2; click++) {
    for (const button of container.querySelectorAll("button")) button.click();
    await settle(container);
  }
  root.unmount();
  await settle(container);
}

export async function play(scenarios) {
  for (const scenario of scenarios) await scenario().catch((error) => note("failed", error.message));
  window.result = seen;
}
