// Small tools for the page. The files of this folder are joined into one module, in the order that
// _widget.py gives, so each may use what the others define.

const FONT = "13px system-ui, sans-serif";

// Children that are strings become text nodes, so a name can never be taken for HTML.
function make(tag, className, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  if (className) element.className = `hsv-${className}`;
  if (properties.title) element.setAttribute("aria-label", properties.title);
  element.append(...children);
  return element;
}

// Even a property that is set to what it already holds can make the browser lay the page out anew.
function put(element, property, value) {
  if (String(element[property]) !== String(value)) element[property] = value;
}

function button(text, onclick, title = "") {
  return make("button", "", { type: "button", onclick, title }, text);
}

// Enter ends the typing in a box, wherever the notebook would otherwise take that key.
function leaveOnEnter(event) {
  if (event.key === "Enter" && !event.isComposing) event.target.blur();
}

function swatch(color) {
  const element = make("span", "swatch");
  element.style.background = color;
  return element;
}

// Buttons of which one is down. `show` moves it without calling back.
function choice(names, onchoose) {
  const buttons = names.map((name) => button(name, () => onchoose(name)));
  const show = (chosen) =>
    buttons.forEach((one, i) => one.setAttribute("aria-pressed", names[i] === chosen));
  return { element: make("span", "choice", {}, ...buttons), show };
}

function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

function figures(value, digits = 4) {
  if (value === null) return "missing";
  const isLong = Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e9;
  return String(isLong ? Math.round(value) : Number(value.toPrecision(digits)));
}

function bandName(scene, band) {
  const nm = scene.inNm ? scene.x[band] : null;
  return nm === null ? `band ${band}` : `${figures(nm, nm < 1000 ? 3 : 4)} nm`;
}

// Clear a canvas, and give a pen that works in CSS pixels but is as sharp as the screen.
function freshPen(canvas) {
  const ratio = window.devicePixelRatio || 1;
  const { clientWidth, clientHeight } = canvas;
  put(canvas, "width", Math.round(clientWidth * ratio));
  put(canvas, "height", Math.round(clientHeight * ratio));
  const pen = canvas.getContext("2d");
  if (pen.reset) pen.reset();
  else canvas.width += 0; // an older browser's way to do the same
  pen.scale(ratio, ratio);
  return Object.assign(pen, { font: FONT, lineJoin: "round" });
}

// Text with a white edge, which can be read on any picture.
function haloText(pen, text, x, y) {
  Object.assign(pen, { strokeStyle: "white", fillStyle: "black", lineWidth: 3 });
  pen.setLineDash([]);
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

function pointOf(event, element) {
  const box = element.getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

// Run a job at most once for each frame of the screen, however often it is asked for.
function oncePerFrame(job) {
  let isQueued = false;
  return () => {
    if (isQueued) return;
    isQueued = true;
    requestAnimationFrame(() => {
      isQueued = false;
      job();
    });
  };
}
