// Plays the frames of a page's mosaics, from the JSON of film.cpp. It shares a scope with plot.js.

const DISPLAY_GAMMA = 2.2;
const TALLEST_FRAME = 400; // px
const PLAY_SECONDS = { least: 2, most: 20 };

const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** The cells under one pixel of a reduced frame, as `12` or `12–15`. */
function cellsUnder(pixel, pixels, cells) {
  const [first, end] = [pixel, pixel + 1].map((edge) => Math.floor((edge * cells) / pixels));
  return end - first > 1 ? `${first}–${end - 1}` : `${first}`;
}

function paint(canvas, width, height, colourAt) {
  Object.assign(canvas, { width, height });
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (let pixel = 0; pixel < width * height; ++pixel) image.data.set(colourAt(pixel), 4 * pixel);
  canvas.getContext("2d").putImageData(image, 0, 0);
}

/** One mosaic, with its colour scale and read-out. Two channels are its ON and OFF spikes. */
class Strip {
  constructor(parent, data) {
    Object.assign(this, data, { palette: bytesOf(data.scale.palette), pointed: null });
    const section = addHtml(parent, "section", "strip");
    addHtml(section, "h4", "", this.caption).title = this.caption;
    this.canvas = addHtml(section, "canvas", "frame");
    this.canvas.setAttribute("role", "img");
    this.canvas.ariaLabel = this.caption;
    this.canvas.style.width = `min(100%, ${(TALLEST_FRAME * this.width) / this.height}px)`;
    paint(addHtml(section, "canvas", "colours"), 256, 1, (level) => this.colour(level));
    const labels = addHtml(section, "div", "labels");
    for (const label of this.scale.labels) addHtml(labels, "span", "", label);
    this.readout = addHtml(section, "p", "readout");
    this.canvas.onpointerdown = this.canvas.onpointermove = (event) => this.point(this.pixelAt(event));
    this.canvas.onpointerleave = (event) => event.pointerType === "touch" || this.point(null);
  }

  colour = (level) => this.palette.subarray(3 * level, 3 * level + 3);

  /** As ColourScale::spike_colour. */
  spikeColour(on, off) {
    const [first, second, dark] = [on, -off, 0].map((value) => this.colour(this.level(value)));
    return [0, 1, 2].map((i) => first[i] + second[i] - dark[i]);
  }

  /** As ColourScale::level. */
  level(value) {
    const { low, high, curve } = this.scale;
    if (low === high) return 128;
    const held = Math.max(low, Math.min(high, value));
    const position = curve === "log" ? Math.log(held / low) / Math.log(high / low) : (held - low) / (high - low);
    return Math.min(255, Math.floor(256 * (curve === "display" ? position ** (1 / DISPLAY_GAMMA) : position)));
  }

  show(index) {
    const { base, step, codes } = this.frames[index];
    const bytes = bytesOf(codes);
    this.valuesAt = (pixel) =>
      Array.from({ length: this.channels }, (_, channel) => {
        const at = 2 * (pixel * this.channels + channel);
        const warped = base + step * (256 * bytes[at] + bytes[at + 1]);
        return this.scale.curve === "log" ? this.scale.low * Math.expm1(warped) : warped;
      });
    this.step = step;
    paint(this.canvas, this.width, this.height, (pixel) => {
      if (this.channels === 2) return this.spikeColour(...this.valuesAt(pixel));
      const levels = this.valuesAt(pixel).map((value) => this.level(value));
      return this.channels === 3 ? levels : this.colour(levels[0]);
    });
    this.point(this.pointed);
  }

  pixelAt(event) {
    const box = this.canvas.getBoundingClientRect();
    const along = (fraction, pixels) => Math.max(0, Math.min(pixels - 1, Math.floor(fraction * pixels)));
    return {
      x: along((event.clientX - box.left) / box.width, this.width),
      y: along((event.clientY - box.top) / box.height, this.height),
    };
  }

  /** Only the digits that the stored value can vouch for. */
  text(value) {
    const error = this.scale.curve === "log" ? this.step * (value + this.scale.low) : this.step;
    if (Math.abs(value) <= error / 2) return "0";
    const digits = Math.max(1, Math.min(6, Math.floor(Math.log10(Math.abs(value) / error))));
    return `${Number(value.toPrecision(digits))}`;
  }

  point(pixel) {
    this.pointed = pixel;
    if (!pixel) {
      const reduced = this.width < this.columns || this.height < this.rows;
      const shown = reduced ? `, averaged to ${this.width} × ${this.height}` : "";
      this.readout.textContent = `${this.columns} × ${this.rows} cells${shown}`;
      return;
    }
    const values = this.valuesAt(pixel.y * this.width + pixel.x).map((value) => this.text(value));
    const [x, y] = [cellsUnder(pixel.x, this.width, this.columns), cellsUnder(pixel.y, this.height, this.rows)];
    this.readout.textContent = `x ${x}, y ${y}: `;
    const spikes = this.scale.low < 0 ? `${values[0]} ON, ${values[1]} OFF` : values[0];
    addHtml(this.readout, "b", "", this.channels === 2 ? spikes : `${values.join(", ")} ${this.unit}`.trim());
  }
}

/** The mosaics of a run under one slider. */
class Player {
  constructor(element) {
    const data = JSON.parse(element.querySelector("script").textContent);
    this.times = data.times;
    const bar = addHtml(element, "div", "bar");
    this.button = addHtml(bar, "button", "", "Play");
    this.slider = addHtml(bar, "input", "");
    Object.assign(this.slider, { type: "range", max: this.times.length - 1, value: 0, ariaLabel: "Frame" });
    this.clock = addHtml(bar, "span", "clock");
    const strips = addHtml(element, "div", "strips");
    this.strips = data.strips.map((strip) => new Strip(strips, strip));
    this.button.onclick = () => (this.timer ? this.pause() : this.play());
    this.slider.oninput = () => {
      this.pause();
      this.show(this.slider.valueAsNumber);
    };
    // No spikes have come before the first frame.
    this.show(this.times.length > 1 && this.strips.some((strip) => strip.channels === 2) ? 1 : 0);
  }

  show(index) {
    this.slider.value = index;
    this.clock.textContent = `${Number(this.times[index].toPrecision(9))} s`;
    for (const strip of this.strips) strip.show(index);
  }

  /** In real time, unless that would be too short to follow or too long to sit through. */
  play() {
    const seconds = Math.max(PLAY_SECONDS.least, Math.min(PLAY_SECONDS.most, this.times.at(-1)));
    const advance = () => this.show((this.slider.valueAsNumber + 1) % this.times.length);
    this.timer = setInterval(advance, (1000 * seconds) / Math.max(1, this.times.length - 1));
    this.button.textContent = "Pause";
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.button.textContent = "Play";
  }
}

for (const element of document.querySelectorAll("figure.film")) new Player(element);
