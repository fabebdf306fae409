// Runs in the page before JupyterLab does. It notes when the pointer moves, which request each
// picture answers, and when that picture has been painted.
const sent = []; // { id, time, drew } of each request that went to the kernel
const arrived = []; // for each picture that is not yet shown, when its request was sent
let explorers = []; // { box, picture, drags } of each explorer and viewer in the lesson
let onDraw = null;

const asText = (data) => (typeof data === "string" ? data : new TextDecoder().decode(data));
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 600) throw Error(`waited a minute for ${condition}`);
    await pause(100);
  }
}

window.WebSocket = class extends WebSocket {
  constructor(...given) {
    super(...given);
    this.addEventListener("message", (event) => {
      const text = asText(event.data.slice(0, 2000));
      const hasPicture = /"png":|"state": ?{"whole"/.test(text);
      const request = hasPicture && sent.findLast(({ id }) => text.includes(id));
      if (!request) return;
      request.drew = true;
      arrived.push(request.time);
    });
  }

  send(data) {
    const text = asText(data);
    const id = text.match(/"msg_id":"([^"]+)"/);
    if (id && text.includes('"comm_msg"')) sent.push({ id: id[1], time: performance.now() });
    super.send(data);
  }
};

const { drawImage } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.drawImage = function (image, ...place) {
  drawImage.call(this, image, ...place);
  onDraw?.(image);
};

// Run every cell. Give the name of each explorer, and how many things it has to drag.
window.runLesson = async () => {
  await until(() => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel);
  const panel = jupyterapp.shell.currentWidget;
  await until(() => panel.sessionContext.kernelDisplayStatus === "idle");
  if (!(await jupyterapp.commands.execute("notebook:run-all-cells"))) throw Error("a cell failed");
  explorers = [];
  const found = [];
  for (const [index, cell] of panel.content.widgets.entries()) {
    const calls = cell.model.sharedModel.getSource().match(/(?<=explore_)\w+/g);
    if (!calls || !JSON.stringify(cell.model.toJSON().outputs ?? "").includes("widget-view")) continue;
    await panel.content.scrollToItem(index);
    await until(() => cell.node.querySelector(".hsitools-picture, .hsv-stage"));
    await pause(500);
    const picture = cell.node.querySelector(".hsitools-picture, .hsv-stage");
    const box = picture.closest(".jp-OutputArea-output");
    const sliders = [...box.querySelectorAll(".widget-hslider, .hsv-bands [type=range]")];
    const drags = sliders.filter((slider) => slider.checkVisibility() && !slider.disabled);
    if (picture.style.cursor === "crosshair" && picture.matches("img")) drags.push(picture);
    explorers.push({ box, picture, drags });
    found.push([calls.at(-1), drags.length]);
  }
  return found;
};

// Give a place on the screen, from shares of an element's width and height.
function point(element, across, down) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x + across * width, y + down * height];
}

// Put an explorer back as it started, and say where one of its drags starts and ends.
window.pathOf = async (explorer, number) => {
  const { box, picture, drags } = explorers[explorer];
  const thing = drags[number];
  [...box.querySelectorAll("button")].find((button) => button.innerText === "Reset")?.click();
  for (let tries = 0; tries < 2; tries++) {
    box.scrollIntoView({ block: "center" }); // twice, since cells grow as they come into sight
    await pause(200);
  }
  if (thing === picture) {
    return { label: "the picture", start: point(thing, 0.14, 0.3), end: point(thing, 0.26, 0.6) };
  }
  if (thing.matches("input")) {
    const share = thing.value / thing.max;
    const [start, end] = [0.03 + 0.94 * share, +(share < 0.5)].map((x) => point(thing, x, 0.5));
    return { label: "a band", start, end };
  }
  const start = point(thing.querySelector(".noUi-handle"), 0.5, 0.5);
  const track = thing.querySelector(".noUi-base");
  const end = point(track, +(start[0] < point(track, 0.5, 0.5)[0]), 0.5);
  return { label: thing.querySelector(".widget-label").innerText, start, end };
};

window.followDrag = (explorer, number) => {
  const { picture, drags } = explorers[explorer];
  const thing = drags[number];
  const moves = []; // when the pointer moved to a new value
  const paints = [];
  let pointer = 0;
  sent.length = arrived.length = 0;

  function moved(event) {
    pointer = event.timeStamp;
    if (thing === picture) moves.push(pointer);
  }
  document.addEventListener("pointermove", moved, true);

  const slid = () => moves.push(pointer);
  thing.addEventListener("input", slid);
  const thumb = thing.querySelector(".noUi-origin");
  let place = thumb?.style.transform;
  const slides = new MutationObserver(() => {
    if (thumb.style.transform !== place) slid();
    place = thumb.style.transform;
  });
  if (thumb) slides.observe(thumb, { attributeFilter: ["style"] });

  // The browser itself reports when each new picture of an <img> reached the screen.
  const given = []; // { asked, time } of each picture that the <img> was given
  const changes = new MutationObserver((records) => {
    given.push({ asked: arrived.splice(0, records.length).at(-1), time: performance.now() });
  });
  changes.observe(picture, { attributeFilter: ["src"] });
  picture.setAttribute("elementtiming", "picture");
  const reports = new PerformanceObserver((list) => {
    for (const { element, paintTime, renderTime } of list.getEntries()) {
      const shown = given.findLast(({ time }) => time <= paintTime);
      if (element === picture && shown) paints.push({ asked: shown.asked, time: renderTime });
    }
  });
  reports.observe({ type: "element" });

  // The viewer draws on a canvas, for which there is no report. The next frame stands in for it.
  const drawn = new WeakSet();
  onDraw = (image) => {
    const asked = drawn.has(image) ? undefined : arrived.shift();
    drawn.add(image);
    if (asked) requestAnimationFrame(() => paints.push({ asked, time: performance.now() }));
  };

  // Give each move's wait for the first picture that was asked for after it, in ms.
  window.endDrag = async () => {
    await until(() => performance.now() > Math.max(pointer, sent.at(-1)?.time ?? 0) + 600);
    document.removeEventListener("pointermove", moved, true);
    thing.removeEventListener("input", slid);
    for (const observer of [slides, changes, reports]) observer.disconnect();
    onDraw = null;
    const seen = moves.filter((move) => sent.find(({ time }) => time >= move)?.drew);
    const waits = seen.map((move) => paints.find(({ asked }) => asked >= move)?.time - move);
    return waits.filter(Number.isFinite);
  };
};
