// The controls below the picture: bands, stretch, and the overlay with its legend.

const CLIPS = [0, 0.5, 1, 2, 5, 10];

function slider(title, min, max, step, oninput) {
  return make("input", "", { type: "range", title, min, max, step, oninput });
}

function labelled(text, ...children) {
  return make("label", "", {}, text, ...children);
}

class Controls {
  constructor(app) {
    Object.assign(this, { app, look: app.model.get("whole").look, legendText: "" });
    const { x } = app.scene;
    this.byWavelength = x.map((_, band) => band).sort((a, b) => x[a] - x[b]);
    this.colorBands = this.look.bands.length === 3 ? this.look.bands : null;
    this.channels = [0, 1, 2].map((i) => this.makeChannel(i));
    const bands = make("div", "bands", {}, ...this.channels.map((channel) => channel.element));
    this.element = make("div", "controls", {}, bands, this.makeStretch());
    if (app.model.get("whole").legend) this.element.prepend(this.makeOverlay());
  }

  // Without ends, Python stretches the picture anew.
  ask(changes, box) {
    this.look = { ...this.look, ends: null, ...changes };
    this.app.sharpener.restyle(this.look, box);
  }

  change(changes, box) {
    this.ask(changes, box);
    this.showLook();
  }

  makeChannel(i) {
    const pick = () => {
      const band = this.byWavelength[channel.slider.valueAsNumber];
      const bands = this.look.bands.map((old, j) => (j === i ? band : old));
      put(channel.readout, "textContent", bandName(this.app.scene, band));
      this.ask({ bands }); // the plot and the list follow with the picture
    };
    const setEnds = () => {
      this.typingIn = null;
      const typed = channel.ends.map((input) => input.valueAsNumber);
      const ends = this.look.ends ?? this.app.model.get("whole").look.ends;
      if (typed[0] < typed[1]) {
        return this.change({ ends: this.look.bands.map((_, j) => (j === i ? typed : ends[j])) });
      }
      this.app.say("The first number is shown as black, and must be below the second.");
      this.showLook();
    };
    const oninput = (event) => (this.typingIn = event.target);
    const typing = { oninput, onchange: setEnds, onkeydown: leaveOnEnter };
    const end = (title) => make("input", "", { type: "number", step: "any", title, ...typing });
    const channel = {
      name: make("span", "channel"),
      slider: slider("", 0, this.byWavelength.length - 1, 1, pick),
      readout: make("span", "readout"),
      ends: [end("The value shown as black"), end("The value shown at full brightness")],
    };
    const { name, readout, ends } = channel;
    channel.slider.disabled = this.byWavelength.length === 1;
    channel.element = make("div", "row", {}, name, channel.slider, readout, ends[0], "to", ends[1]);
    return channel;
  }

  makeStretch() {
    const { byWavelength: all, app } = this;
    this.mode = choice(["Colour", "One band"], (mode) => {
      if (this.look.bands.length === 3) this.colorBands = this.look.bands;
      const three = this.colorBands ?? [all.at(-1), all[all.length >> 1], all[0]];
      this.change({ bands: mode === "Colour" ? three : [this.look.bands[0]] });
    });
    this.mode.element.hidden = all.length === 1;
    const clips = [...new Set([...CLIPS, this.look.clip])].sort((a, b) => a - b);
    const options = clips.map((clip) => new Option(clip ? `cut ${clip}%` : "min to max", clip));
    const setClip = () => this.change({ clip: Number(this.clip.value) });
    this.clip = make("select", "", { onchange: setClip }, ...options);
    const setLinked = () => this.change({ linked: this.linked.checked });
    this.linked = make("input", "", { type: "checkbox", onchange: setLinked });
    const setGamma = () => this.change({ gamma: this.gamma.valueAsNumber, ends: this.look.ends });
    this.gamma = slider("Gamma", 0.4, 3, 0.1, setGamma);
    this.gammaText = make("span", "");
    const toView = button("Stretch to view", () => this.change({}, app.camera.box()));
    const rows = [
      [this.mode.element, labelled(this.linked, "One stretch")],
      [labelled("Stretch", this.clip), toView],
      [labelled("Gamma", this.gamma, this.gammaText)],
    ];
    return make("div", "stretch", {}, ...rows.map((row) => make("div", "row", {}, ...row)));
  }

  makeOverlay() {
    const { stage } = this.app;
    const opacity = slider("Overlay", 0, 1, 0.05, () => {
      stage.opacity = opacity.valueAsNumber;
      stage.redraw();
    });
    opacity.value = stage.opacity;
    this.legend = make("div", "legend");
    const { range } = this.app.model.get("whole").legend;
    const parts = [labelled("Overlay", opacity), this.legend, range ? this.makeFloor(range) : ""];
    return make("div", "overlay", {}, ...parts);
  }

  // Low scores can be made see-through, which leaves the high ones standing on the picture.
  makeFloor([lowest, highest]) {
    const readout = make("span", "readout");
    const show = (floor) => (readout.textContent = floor === null ? "none" : figures(floor, 3));
    const input = slider("Hide below", 0, 1, 0.005, () => {
      const share = input.valueAsNumber;
      const floor = share ? lowest + share * (highest - lowest) : null;
      show(floor);
      this.change({ floor, ends: this.look.ends });
    });
    const { floor } = this.look;
    input.value = floor === null ? 0 : (floor - lowest) / (highest - lowest);
    show(floor);
    return labelled("Hide below", input, readout);
  }

  show({ look, legend }) {
    if (!this.app.sharpener.isRestyling) this.look = look;
    this.showLook();
    if (legend) this.showLegend(legend);
  }

  showLook() {
    const { bands, ends, clip, gamma, linked } = this.look;
    const names = bands.length === 3 ? ["Red", "Green", "Blue"] : ["Band"];
    this.channels.forEach((channel, i) => {
      put(channel.element, "hidden", i >= bands.length);
      if (i >= bands.length) return;
      put(channel.name, "textContent", names[i]);
      put(channel.slider, "ariaLabel", names[i]);
      put(channel.slider, "value", this.byWavelength.indexOf(bands[i]));
      put(channel.readout, "textContent", bandName(this.app.scene, bands[i]));
      if (!ends) return;
      const [low, high] = ends[i]; // with enough figures to tell the two apart
      const digits = clamp(3 + Math.floor(Math.log10(Math.abs(high) / (high - low))), 3, 15);
      channel.ends.forEach((input, j) => {
        const isBeingTyped = input === this.typingIn && input.matches(":focus");
        if (!isBeingTyped) put(input, "value", figures(ends[i][j], digits));
      });
    });
    this.mode.show(bands.length === 3 ? "Colour" : "One band");
    put(this.linked.parentElement, "hidden", bands.length === 1);
    put(this.linked, "checked", linked);
    put(this.clip, "value", clip);
    put(this.gamma, "value", gamma);
    put(this.gammaText, "textContent", gamma.toFixed(1));
    this.app.plot.redraw();
    this.app.list.update();
  }

  showLegend(legend) {
    if (JSON.stringify(legend) === this.legendText) return;
    this.legendText = JSON.stringify(legend);
    if (legend.classes) {
      const entry = ([name, color]) => make("span", "entry", {}, swatch(color), name);
      this.legend.replaceChildren(...legend.classes.map(entry));
      return;
    }
    const ramp = make("span", "ramp");
    ramp.style.background = `linear-gradient(to right, ${legend.ramp.join()})`;
    const [low, high] = legend.ends.map((end) => figures(end));
    const bar = make("span", "entry", {}, low, ramp, high);
    this.legend.replaceChildren(make("b", "", {}, legend.label), bar);
  }
}
