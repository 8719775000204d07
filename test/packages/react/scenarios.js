// A small application for each export of `react` and `react-dom`, under the name of that export. Each uses as few of the
// others as it can, since the facts remove what an application does not use.
/* global document */
import * as React from "react";
import * as DOM from "react-dom";
import * as Client from "react-dom/client";
import { h, later, newContainer, note, settle, tour } from "./page.js";

function show(element) {
  const container = newContainer();
  const root = Client.createRoot(container);
  root.render(element);
  return tour(root, container);
}

/** Shows a button beside what `render` makes of the number of clicks. `render` may call hooks. */
function count(render, { start = (update) => update() } = {}) {
  function Counter() {
    const [clicks, setClicks] = React.useState(0);
    return h("div", null, h("button", { onClick: () => start(() => setClicks(clicks + 1)) }), render(clicks));
  }
  return show(h(Counter));
}

function effect(name, clicks) {
  note(name, clicks);
  return () => note("undo", name, clicks);
}

function Ticker({ name }) {
  React.useLayoutEffect(() => effect("layout", name), [name]);
  React.useEffect(() => effect("passive", name), [name]);
  return h("i", null, name);
}

/** A component that suspends once for each `id`, in the way that all versions know. */
function slowComponent() {
  const ready = new Set();
  return function Slow({ id }) {
    if (!ready.has(id)) throw later().then(() => ready.add(id));
    return h(Ticker, { name: id });
  };
}

const form = (props, ...children) => h("form", props, h("input", { name: "a" }), h("button"), ...children);

async function hint(give) {
  give();
  await count((clicks) => clicks);
  note(document.head.innerHTML);
}

// Elements and components

export const createRoot = () =>
  count((clicks) => [
    h(
      "ul",
      { key: "list" },
      ["a", "b", "c"]
        .slice(clicks)
        .reverse()
        .map((key) => h("li", { key }, key)),
    ),
    h("input", { key: "input", value: clicks, onChange: () => {} }),
    h("select", { key: "select", value: 1, onChange: () => {} }, h("option", { value: 1 })),
    h("svg", { key: "svg" }, h("circle", { r: clicks })),
    h("title", { key: "title" }, `title ${clicks}`),
    h("style", { key: "style", href: "sheet", precedence: "low" }, "i { top: 0 }"),
  ]);
export const createElement = () => count((clicks) => (clicks === 2 ? h({}) : h("p", { style: { top: clicks } })));
export const createFactory = () => count((clicks) => React.createFactory("p")(null, clicks));
export const cloneElement = () => count((id) => React.cloneElement(h("p"), { id }));
export const isValidElement = () => count((clicks) => String(React.isValidElement(clicks ? h("p") : {})));
export const Children = () => count((clicks) => React.Children.map([h("p"), [clicks]], (each) => h("b", null, each)));
export const version = () => count(() => React.version + DOM.version);
export const Fragment = () =>
  count((clicks) => h(React.Fragment, { key: clicks, ref: (value) => note(typeof value) }, h("p"), clicks));
export const StrictMode = () => count((name) => h(React.StrictMode, null, h(Ticker, { name })));
export const Profiler = () => count((name) => h(React.Profiler, { id: "a", onRender() {} }, h(Ticker, { name })));

export function Component() {
  class Boundary extends React.Component {
    state = {};
    static getDerivedStateFromError = (error) => ({ error });
    componentDidCatch = (error) => note("caught", error.message);
    render = () => (this.state.error ? "broken" : this.props.children);
  }
  function Fuse({ clicks }) {
    if (clicks === 2) throw new Error("bang");
    return clicks;
  }
  return count((clicks) => h(Boundary, null, h(Fuse, { clicks })));
}

export function PureComponent() {
  class Label extends React.PureComponent {
    componentDidMount = () => this.forceUpdate(() => note("forced"));
    getSnapshotBeforeUpdate = ({ text }) => text;
    componentDidUpdate = (props, state, text) => note("was", text);
    componentWillUnmount = () => note("gone");
    render = () => this.props.text;
  }
  return count((clicks) => h(Label, { text: Math.min(clicks, 1) }));
}

export function memo() {
  const [Simple, Compared] = [React.memo(Ticker), React.memo(Ticker, (a, b) => b.name === 1)];
  return count((name) => h("p", null, h(Simple, { name: name > 1 }), h(Compared, { name })));
}

export function forwardRef() {
  const Field = React.forwardRef((props, ref) => h("input", { ...props, ref }));
  return count((id) => h(Field, { id, ref: (node) => note(node?.id) }));
}

export function createRef() {
  const ref = React.createRef();
  return count(() => h("p", { ref }, ref.current?.tagName));
}

export function createContext() {
  const Size = React.createContext(0);
  const consumer = h(Size.Consumer, null, (size) => size);
  return count((value) => h(Size.Provider, { value }, consumer));
}

export function createPortal() {
  const target = newContainer();
  return count((name) => [target.innerHTML, DOM.createPortal(h(Ticker, { name }), target, "key")]);
}

export function Suspense() {
  const Slow = slowComponent();
  return count((id) => h(React.Suspense, { fallback: "waiting" }, h(Ticker, { name: "a" }), h(Slow, { id })));
}

/** It has no boundary, so the root waits. */
export function lazy() {
  const Late = React.lazy(() => later({ default: Ticker }));
  return count((name) => h(Late, { name }), { start: React.startTransition });
}

export const Activity = () =>
  count((clicks) => h(React.Activity, { mode: clicks === 1 ? "hidden" : "visible" }, h(Ticker, { name: "a" })));

export const ViewTransition = () =>
  count((key) => h(React.ViewTransition, { key, onEnter: () => note("enter"), onExit: () => note("exit") }, h("p")), {
    start: React.startTransition,
  });

export const addTransitionType = () =>
  count((clicks) => clicks, {
    start: (update) => React.startTransition(() => (React.addTransitionType("a"), update())),
  });

// Hooks

export const useState = () => count((clicks) => React.useState(() => clicks + 1)[0]);
export const useEffect = () => count((clicks) => React.useEffect(() => effect("effect", clicks)));
export const useLayoutEffect = () => count((clicks) => React.useLayoutEffect(() => effect("layout", clicks)));
export const useInsertionEffect = () => count((clicks) => React.useInsertionEffect(() => effect("insert", clicks)));
export const useMemo = () => count((clicks) => React.useMemo(() => clicks, [clicks > 1]));
export const useCallback = () => count((clicks) => React.useCallback(() => clicks, [clicks > 1])());
export const useRef = () => count(() => React.useRef({ renders: 0 }).current.renders++);
export const useId = () => count(() => h("p", { id: React.useId() }));
export const useDebugValue = () => count((clicks) => React.useDebugValue(clicks));
export const useDeferredValue = () => count((clicks) => note(clicks, React.useDeferredValue(clicks, "first")));
export const useImperativeHandle = () => count((clicks) => React.useImperativeHandle(note, () => clicks, [clicks]));
export const cache = () => count((clicks) => React.cache((value) => value + 1)(clicks));
export const cacheSignal = () => count(() => String(React.cacheSignal()));
export const unstable_useCacheRefresh = () => count(() => h("button", { onClick: React.unstable_useCacheRefresh() }));

export function useContext() {
  const Size = React.createContext("none");
  const reader = h(() => React.useContext(Size));
  return count((value) => h("p", null, reader, h(Size.Provider, { value }, reader)));
}

export const useReducer = () =>
  count(() => {
    const [sum, add] = React.useReducer((total, step) => total + step, 0);
    return h("button", { onClick: () => add(2) }, sum);
  });

export const useEffectEvent = () =>
  count((clicks) => {
    const report = React.useEffectEvent(() => note(clicks));
    React.useEffect(() => () => report(), []);
  });

export function useSyncExternalStore() {
  const store = Object.assign(new EventTarget(), { value: 0 });
  const subscribe = (listener) => (store.addEventListener("change", listener), () => note("left"));
  const onClick = () => (store.value++, store.dispatchEvent(new Event("change")));
  return count(() =>
    h(
      "button",
      { onClick },
      React.useSyncExternalStore(subscribe, () => store.value),
    ),
  );
}

/** It has no boundary, so the transition waits. */
export function startTransition() {
  const Slow = slowComponent();
  return count((id) => id > 0 && h(Slow, { id }), { start: React.startTransition });
}

export const useTransition = () =>
  count(() => {
    const [isPending, start] = React.useTransition();
    note(isPending);
    return h("button", { onClick: () => start(() => later()) });
  });

/** It has no boundary, so the root waits. */
export function use() {
  const texts = [later("a"), later("b"), Promise.resolve("c")];
  const Size = React.createContext(1);
  return count((clicks) => React.use(texts[clicks]) + React.use(Size), { start: React.startTransition });
}

export const browser = () => count(() => String(React.use(DOM.browser("only here"))));

// Forms

const showActionState = (hook) =>
  count(() => {
    const [sum, action, isPending] = hook((total) => later(total + 1), 0);
    return form({ action }, sum, String(isPending));
  });

export const useActionState = () => showActionState(React.useActionState);
export const useFormState = () => showActionState(DOM.useFormState);

export const useOptimistic = () =>
  count(() => {
    const [text, setText] = React.useOptimistic("real");
    note(text);
    return form({ action: () => (setText("hoped for"), later()) });
  });

export function useFormStatus() {
  const Status = () => note(DOM.useFormStatus().pending);
  return show(form({ action: () => later() }, h(Status)));
}

export function requestFormReset() {
  const onSubmit = (event) => {
    event.preventDefault();
    React.startTransition(() => DOM.requestFormReset(event.target));
  };
  return show(form({ onSubmit, onReset: () => note("reset") }));
}

// The rest of react-dom

export const flushSync = () => count((name) => h(Ticker, { name }), { start: (update) => note(DOM.flushSync(update)) });
export const unstable_batchedUpdates = () => count((clicks) => clicks, { start: DOM.unstable_batchedUpdates });
export const preconnect = () => hint(() => DOM.preconnect("/"));
export const prefetchDNS = () => hint(() => DOM.prefetchDNS("/"));
export const preload = () => hint(() => DOM.preload("/a.css", { as: "style" }));
export const preloadModule = () => hint(() => DOM.preloadModule("/a.js"));
export const preinit = () => hint(() => DOM.preinit("/b.css", { as: "style" }));
export const preinitModule = () => hint(() => DOM.preinitModule("/b.js"));

/** The first page matches, and the second does not. */
export async function hydrateRoot() {
  function Counter() {
    const [clicks, setClicks] = React.useState(0);
    return h("button", { onClick: () => setClicks(clicks + React.version) }, clicks);
  }
  for (const html of ["<button>0</button>", "<p>other</p>"]) {
    const container = newContainer(html);
    const served = container.firstChild;
    const root = Client.hydrateRoot(container, h(Counter), { onRecoverableError: () => note("recovered") });
    await settle(container);
    note(served.isConnected);
    await tour(root, container);
  }
}

// What only React 18 has

function legacy(html, mount) {
  const container = newContainer(html);
  mount(h(Ticker, { name: "a" }), container);
  return tour({ unmount: () => DOM.unmountComponentAtNode(container) }, container);
}

async function withInstance(onMount) {
  class Mounted extends React.Component {
    componentDidMount = () => onMount(this);
    render = () => h("p");
  }
  await show(h(Mounted));
}

export const render = () => legacy("", DOM.render);
export const unmountComponentAtNode = render;
export const hydrate = () => legacy("<i>a</i>", DOM.hydrate);
export const findDOMNode = () => withInstance((instance) => note(DOM.findDOMNode(instance).tagName));
export const unstable_renderSubtreeIntoContainer = () =>
  withInstance((parent) => note(DOM.unstable_renderSubtreeIntoContainer(parent, h("b"), newContainer())));
