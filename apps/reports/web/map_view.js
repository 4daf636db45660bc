/* exported MapView */
// Which part of the map is in the frame, and the pen that draws it. It is a canvas, so that tens of thousands of points
// pan smoothly.

class MapView {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    /** @type {Pair} */
    this.centre = [0, 0];
    /** At 1, `data.focus` fills the frame. */
    this.zoom = 1;
    this.scale = 1;
    this.width = 0;
    this.height = 0;
  }

  /**
   * Clears the canvas, and gives it this size in the page's pixels. It has at least two of its own for each, so that it prints sharply.
   * @param {number} width
   * @param {number} height
   */
  begin(width, height) {
    const sharpness = Math.max(devicePixelRatio, 2);
    const [left, bottom, right, top] = data.focus;
    Object.assign(this, { width, height, scale: this.zoom * Math.min(width / (right - left), height / (top - bottom)) });
    Object.assign(this.canvas, { width: width * sharpness, height: height * sharpness });
    this.pen.scale(sharpness, sharpness);
    Object.assign(this.pen, { lineCap: "round", lineJoin: "round", font: "12px system-ui, sans-serif" });
  }

  /** A view of the same place on a blank canvas of its own. */
  copy() {
    const other = Object.assign(new MapView(document.createElement("canvas")), { centre: [...this.centre], zoom: this.zoom });
    other.begin(this.width, this.height);
    return other;
  }

  /**
   * Draws another view's canvas where its places now lie.
   * @param {MapView} other
   */
  drawView(other, opacity = 1) {
    const ratio = this.scale / other.scale;
    const [width, height] = [other.width * ratio, other.height * ratio];
    this.pen.globalAlpha = opacity;
    this.pen.drawImage(other.canvas, this.x(other.centre[0]) - width / 2, this.y(other.centre[1]) - height / 2, width, height);
    this.pen.globalAlpha = 1;
  }

  /** @param {number} place */
  x(place) {
    return (place - this.centre[0]) * this.scale + this.width / 2;
  }

  /** @param {number} place */
  y(place) {
    return (this.centre[1] - place) * this.scale + this.height / 2;
  }

  /**
   * Moves the map by some pixels, and zooms about a pixel.
   * @param {number} across
   * @param {number} down
   */
  move(across, down, factor = 1, aboutX = this.width / 2, aboutY = this.height / 2) {
    const zoom = Math.min(Math.max(this.zoom * factor, 0.01), 2000);
    const pull = 1 - this.zoom / zoom;
    this.centre[0] += ((aboutX - this.width / 2) * pull - across) / this.scale;
    this.centre[1] -= ((aboutY - this.height / 2) * pull - down) / this.scale;
    this.zoom = zoom;
  }

  /**
   * Fills the frame with a box.
   * @param {number[]} box
   */
  fit([left, bottom, right, top]) {
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    this.zoom *= Math.min(this.width / (right - left), this.height / (top - bottom)) / this.scale;
  }

  /**
   * @param {string} fill
   * @param {string} stroke
   */
  paint(fill, stroke, lineWidth = 1) {
    Object.assign(this.pen, { fillStyle: fill, strokeStyle: stroke, lineWidth });
    if (fill) this.pen.fill();
    if (stroke) this.pen.stroke();
  }

  /**
   * @param {number[]} numbers
   * @param {number} first
   */
  traceBox(numbers, first) {
    const [left, bottom, right, top] = numbers.slice(first, first + 4);
    this.pen.rect(this.x(left), this.y(top), (right - left) * this.scale, (top - bottom) * this.scale);
  }

  /**
   * @param {number[][]} paths
   * @param {boolean} areRings
   */
  tracePaths(paths, areRings) {
    const { pen } = this;
    pen.beginPath();
    for (const path of paths) {
      pen.moveTo(this.x(path[0]) + 0.01, this.y(path[1]));
      for (let i = 0; i < path.length; i += 2) pen.lineTo(this.x(path[i]), this.y(path[i + 1]));
      if (areRings) pen.closePath();
    }
  }
}
