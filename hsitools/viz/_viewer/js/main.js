// Puts the viewer together, and holds what its parts share.

const HINTS = {
  Pin: "Click to pin a spectrum. Drag to move. Scroll or pinch to zoom.",
  Rectangle: "Type a name, then drag a rectangle. To move: Shift and drag, or two fingers.",
  Polygon: "Type a name, then click each corner. End on the first corner, or press Finish.",
};
const NO_ANSWER = "Waiting for Python. If no cell is running, run this cell again.";

class App {
  constructor(model, signal) {
    Object.assign(this, { model, scene: model.get("scene"), marks: model.get("marks") });
    Object.assign(this, { chosen: null, probed: null, pending: new Set(), error: "" });
    this.link = new Link(model, () => this.showStatus());
    this.camera = new Camera(this.scene.shape);
    this.sharpener = new Sharpener(this);
    this.stage = new Stage(this);
    this.gestures = new Gestures(this, signal);
    this.plot = new Plot(this);
    this.list = new List(this);
    this.controls = new Controls(this);
    this.layOut();
  }

  layOut() {
    this.hint = make("span", "hint");
    this.position = make("span", "position");
    this.saved = make("span", "saved");
    this.alert = make("div", "alert");
    this.alert.setAttribute("role", "alert");
    const scene = make("div", "scene", {}, this.stage.canvas, this.position, this.alert);
    const side = make("div", "side", {}, this.plot.element, this.list.element);
    const status = make("div", "status", {}, this.hint, this.saved);
    const body = make("div", "body", {}, scene, side);
    this.root = make("div", "", {}, this.makeToolbar(), body, status, this.controls.element);
    this.root.className = "hsitools-viewer tex2jax_ignore mathjax_ignore"; // $a$ is only a name
    // Plain keys stay here, or a name typed in the wrong place could delete the notebook's cell.
    this.root.tabIndex = -1; // so that a click anywhere in the viewer brings the keys here
    this.root.addEventListener("keydown", (event) => {
      const runsCell = event.key === "Enter" && event.shiftKey;
      if (!runsCell && !event.ctrlKey && !event.metaKey) event.stopPropagation();
    });
  }

  makeToolbar() {
    const { camera, gestures } = this;
    const move = (action) => () => {
      action();
      this.moved();
    };
    this.tools = choice(Object.keys(HINTS), (tool) => gestures.choose(tool));
    this.known = make("datalist", "", { id: `hsv-names-${this.link.prefix}` });
    this.name = make("input", "name");
    this.name.setAttribute("list", this.known.id);
    this.finishButton = button("Finish", () => gestures.finish());
    this.undoButton = button("Undo", () => this.undo());
    this.redoButton = button("Redo", () => this.edit({ ask: "redo" }));
    const zoom = make(
      "span",
      "zoom",
      {},
      button("−", move(() => camera.zoom(1 / 2)), "Zoom out"),
      button("+", move(() => camera.zoom(2)), "Zoom in"),
      button("Whole scene", move(() => camera.showAll())),
    );
    const drawing = [labelled("Name", this.name), this.known, this.finishButton];
    const history = make("span", "choice", {}, this.undoButton, this.redoButton);
    return make("div", "toolbar", {}, this.tools.element, ...drawing, history, zoom);
  }

  async showWhole() {
    const whole = this.model.get("whole");
    this.controls.show(whole);
    const loaded = await withImages(whole);
    if (whole === this.model.get("whole")) this.stage.whole = loaded;
    this.moved();
  }

  showMarks() {
    const marks = (this.marks = this.model.get("marks"));
    const names = marks.classes.map(({ name }) => name);
    let number = 1;
    while (names.includes(`region ${number}`)) number++;
    this.name.placeholder = `region ${number}`;
    const ofOverlay = this.model.get("whole").legend?.classes?.map(([name]) => name) ?? [];
    const offered = [...new Set([...names, ...ofOverlay])];
    this.known.replaceChildren(...offered.map((name) => new Option(name)));
    this.chosen = null;
    this.list.show();
    this.plot.redraw();
    this.sketched();
  }

  showStatus() {
    const { camera, gestures, stage, marks } = this;
    const done = Math.floor(100 * ((this.sharpener.box ? stage.detail : stage.whole)?.done ?? 1));
    const { hover } = gestures;
    const [row, column] = (hover ?? []).map(Math.floor);
    const place = hover && camera.holds(hover) && `row ${row}, column ${column}`;
    const file = marks.file ? `Saved in ${marks.file}` : "Kept until Python restarts";
    const texts = [
      [this.hint, HINTS[gestures.tool]],
      [this.position, [done < 100 && `Reading: ${done}%`, place].filter(Boolean).join(" · ")],
      [this.saved, marks.regions.length && !marks.problem && !this.pending.size ? file : ""],
      [this.alert, (this.link.isLate && NO_ANSWER) || this.error || marks.problem],
    ];
    for (const [element, text] of texts) put(element, "textContent", text ?? "");
    if (stage.detail?.legend && this.sharpener.box) this.controls.showLegend(stage.detail.legend);
  }

  say(error = "") {
    this.error = error && error[0].toUpperCase() + error.slice(1);
    this.showStatus();
  }

  moved() {
    this.stage.redraw();
    this.sharpener.run();
  }

  sketched() {
    const { tool, corners } = this.gestures;
    this.tools.show(tool);
    this.finishButton.hidden = tool !== "Polygon";
    this.finishButton.disabled = corners.length < 3;
    this.undoButton.disabled = !corners.length && !this.marks.canUndo;
    this.redoButton.disabled = !this.marks.canRedo;
    this.stage.redraw();
  }

  probe(band) {
    this.probed = band;
    this.list.update();
    this.plot.redraw();
  }

  // Pick out one pin or region, in the plot and on the scene. A second press lets it go.
  async choose(mark) {
    const chosen = (this.chosen = this.chosen?.key === mark.key ? null : { key: mark.key });
    const [column, row] = mark.rings ? (mark.rings[0]?.[0] ?? []) : [mark.column, mark.row];
    const { camera } = this;
    const { x, y } = camera.toScreen(row, column);
    if (chosen && (x < 0 || x > camera.width || y < 0 || y > camera.height)) {
      camera.moveTo(row, column, camera.scale);
    }
    this.moved();
    if (chosen && mark.rings) {
      const { curve } = await this.link.ask({ ask: "region", key: mark.key });
      chosen.curve = curve && { ...curve, color: mark.color };
    }
    this.probe(this.probed);
  }

  async edit(request) {
    this.say((await this.link.ask(request)).error);
  }

  // The outline stays dashed until Python has it.
  async addRegion(corners) {
    const name = this.name.value.trim() || this.name.placeholder;
    this.pending.add(corners);
    await this.edit({ ask: "add", name, corners });
    this.pending.delete(corners);
    this.stage.redraw();
  }

  undo() {
    if (this.gestures.corners.pop()) this.sketched();
    else this.edit({ ask: "undo" });
  }

  resized() {
    const { clientWidth, clientHeight } = this.stage.canvas;
    if (!clientWidth) return; // the cell is folded, or off the screen
    this.camera.resize(clientWidth, clientHeight);
    this.plot.redraw();
    this.moved();
  }
}

function render({ model, el }) {
  const closing = new AbortController();
  const app = new App(model, closing.signal);
  const listeners = Object.entries({
    "msg:custom": (reply) => app.link.receive(reply),
    "change:whole": () => (app.loading = app.showWhole()),
    "change:marks": () => app.showMarks(),
  });
  for (const [event, listener] of listeners) model.on(event, listener);
  el.append(app.root);
  app.showMarks();
  app.showWhole();
  const observer = new ResizeObserver(() => app.resized());
  observer.observe(app.root);

  return () => {
    app.isClosed = true;
    closing.abort();
    observer.disconnect();
    for (const [event, listener] of listeners) model.off(event, listener);
  };
}

export default { render };
