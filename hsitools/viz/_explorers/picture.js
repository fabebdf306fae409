// A picture of fixed size that reports where it is pressed, in its own pixels, and its readout.
function render({ model, el }) {
  const image = document.createElement("img");
  image.className = "hsitools-picture";
  image.draggable = false;
  [image.width, image.height] = model.get("size");
  image.style.cssText = "grid-area: picture; max-width: 100%; height: auto; user-select: none";

  const readout = document.createElement("div");
  readout.className = "hsitools-readout mathjax_ignore tex2jax_ignore"; // a $ starts no formula
  readout.style.cssText = `grid-area: readout; margin: 2px; min-height: 2.8em; font-size: 15px;
    line-height: 1.4; white-space: pre-wrap; color: var(--jp-widgets-color)`;

  const show = () => (image.src = `data:image/png;base64,${model.get("png")}`);
  const say = () => (image.alt = readout.textContent = model.get("description"));

  // A trait, not a message: while the kernel is busy, only the latest value waits to be sent.
  function press(event) {
    if (event.buttons !== 1) return;
    const box = image.getBoundingClientRect();
    const scale = model.get("size")[0] / box.width;
    const point = [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
    model.set("pressed", [...point, event.timeStamp]);
    model.save_changes();
  }

  if (model.get("clickable")) {
    image.style.cursor = "crosshair";
    image.addEventListener("pointerdown", (event) => {
      image.setPointerCapture(event.pointerId);
      press(event);
    });
    image.addEventListener("pointermove", (event) => {
      if (image.hasPointerCapture(event.pointerId)) press(event);
    });
  }
  model.on("change:png", show);
  model.on("change:description", say);
  show();
  say();
  el.append(image, readout);
}

export default { render };
