// A tiny to-do list, where the framework is already golfed by hand.
/** @jsxImportSource preact */
import { computed, signal } from "@preact/signals";
import { render } from "preact";
import { click, finish, step } from "./drive.js";

const tasks = signal([{ text: "Water", done: false }]);
const left = computed(() => tasks.value.filter(({ done }) => !done).length);
const add = () => (tasks.value = [...tasks.value, { text: "Prune", done: false }]);
const toggle = (task) =>
  (tasks.value = tasks.value.map((each) => (each === task ? { ...each, done: !each.done } : each)));
const List = () => (
  <>
    <button onClick={add}>Add</button>
    <ul>
      {tasks.value.map((task) => (
        <li onClick={() => toggle(task)}>{task.done ? <s>{task.text}</s> : task.text}</li>
      ))}
    </ul>
    <p>{left} left</p>
  </>
);

render(<List />, document.getElementById("app"));
step()
  .then(() => click("button"))
  .then(() => click("li"))
  .then(finish);
