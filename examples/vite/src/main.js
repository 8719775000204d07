/* global document */
import { readingTime } from "./reading-time.js";

const text = document.querySelector("p").textContent;
document.querySelector("output").textContent = readingTime(text);
