// A view of a plan, with pan, zoom and one tip. map_data.py describes `places` and `plan`.
"use strict";

const PAPER_SIZE = {width: 720, height: 540}; // of a printed map, in pixels
const PAPER_DENSITY = 3; // dots for each of those pixels
const MARGIN = 25; // pixels round the places when all are shown
const ZOOM_STEP = 1.6; // of the buttons
const FARTHEST = 1 / 4; // the least scale, over that which shows all places
const CLOSEST = 5000; // the greatest scale, likewise
const MOUSE_REACH = 9; // pixels within which the mouse points at something
const FINGER_REACH = 22; // the same for a tap
const LEAST_DRAG = 8; // pixels; a pointer that moves less has clicked
const TIP_OFFSET = 14; // pixels between the tip and what it is about

function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/** A new element. Its children are elements or plain text, so an id is never read as markup. */
function element(tag, properties = {}, ...children) {
  return appendAll(Object.assign(document.createElement(tag), properties), children);
}

/** Append the children one by one, since a call cannot take a hundred thousand arguments. */
function appendAll(parent, children) {
  for (const child of children) parent.append(child);
  return parent;
}

class MapView {
  /** `onChoice` is told what was clicked or tapped. If `wheel`, the wheel zooms without Ctrl. */
  constructor(places, onChoice, wheel) {
    Object.assign(this, {places, onChoice, wheel, tiles: new Map(), pointers: new Map()});
    this.canvas = element("canvas", {className: "view", role: "img", ariaLabel: "The map"});
    this.paper = element("canvas", {className: "paper"});
    this.tip = element("div", {className: "tip", role: "tooltip", hidden: true});
    const button = (text, ariaLabel, onclick) => element("button", {ariaLabel, onclick}, text);
    const zoom = element(
      "div",
      {className: "zoom"},
      button("+", "Zoom in", () => this.zoom(ZOOM_STEP)),
      button("−", "Zoom out", () => this.zoom(1 / ZOOM_STEP)),
      button("all", "Show all", () => this.fit()),
    );
    this.element = element("div", {className: "map"}, this.canvas, this.paper, zoom, this.tip);
    if (places.tiles) {
      const {credit, link} = places.tiles;
      this.element.append(element(link ? "a" : "span", {className: "credit", href: link}, credit));
    }
    this.listen();
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    addEventListener("beforeprint", () => this.drawForPaper());
  }

  /** `marks` has each customer's colour and tip, by place. */
  show(plan, marks) {
    Object.assign(this, {plan, marks, chosen: {}, pointed: {}, hiddenDepots: new Set()});
    this.point({});
  }

  resize() {
    if (!this.canvas.clientWidth) return; // it is hidden while the page is printed
    const first = !this.width;
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.canvas.width = this.width * devicePixelRatio;
    this.canvas.height = this.height * devicePixelRatio;
    if (first || !this.moved) this.fit();
    else this.redraw();
  }

  /** Draw the whole map for printing. The view on the screen stays as it is. */
  drawForPaper() {
    // Printing does not wait for tiles, so keep to the size for which they have been loaded.
    const size = this.places.tiles ? {} : PAPER_SIZE;
    const view = Object.assign(Object.create(this), size, {pointed: {}});
    view.takeInAll();
    this.paper.width = view.width * PAPER_DENSITY;
    this.paper.height = view.height * PAPER_DENSITY;
    view.draw(this.paper.getContext("2d"), PAPER_DENSITY);
  }

  fit() {
    this.takeInAll();
    this.point({});
  }

  /** Set the scale and the centre so that every place is in sight. */
  takeInAll() {
    const spans = [0, 1].map((side) =>
      this.places.points.reduce(
        ([low, high], point) => [Math.min(low, point[side]), Math.max(high, point[side])],
        [Infinity, -Infinity],
      ),
    );
    const room = [this.width - 2 * MARGIN, this.height - 2 * MARGIN];
    this.scale = Math.min(...spans.map(([low, high], side) => room[side] / (high - low)));
    if (!isFinite(this.scale)) this.scale = this.places.tiles ? 2 ** 20 : 1;
    this.centre = spans.map(([low, high]) => (low + high) / 2);
    this.fitted = this.scale;
    this.moved = false;
  }

  /** Zoom by a factor. The point at these pixels stays where it is. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = clamp(this.scale * factor, this.fitted * FARTHEST, this.fitted * CLOSEST);
    const shift = 1 / this.scale - 1 / scale;
    this.centre = [
      this.centre[0] + (x - this.width / 2) * shift,
      this.centre[1] + (y - this.height / 2) * shift,
    ];
    this.scale = scale;
    this.moved = true;
    this.point({});
  }

  pixels([x, y]) {
    return [
      (x - this.centre[0]) * this.scale + this.width / 2,
      (y - this.centre[1]) * this.scale + this.height / 2,
    ];
  }

  at(place) {
    return this.pixels(this.places.points[place]);
  }

  /** Mark a route, a place or both. A place that is out of sight is brought to the middle. */
  choose(found) {
    this.chosen = found;
    const place = found.place ?? found.route?.path[1];
    if (place !== undefined) {
      const [x, y] = this.at(place);
      if (!(x > 0 && x < this.width && y > 0 && y < this.height))
        this.centre = this.places.points[place];
    }
    this.point(found.place === undefined ? {} : found);
  }

  listen() {
    const canvas = this.canvas;
    const pointers = this.pointers;
    const where = (event) => [event.offsetX, event.offsetY];
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, where(event));
      this.dragged = pointers.size > 1 ? Infinity : 0;
    };
    canvas.onpointermove = (event) => {
      const now = where(event);
      const before = pointers.get(event.pointerId);
      if (!before) return this.point(this.nearest(...now, MOUSE_REACH), now);
      pointers.set(event.pointerId, now);
      this.dragged += Math.hypot(now[0] - before[0], now[1] - before[1]);
      if (this.dragged < LEAST_DRAG) return;
      this.centre = this.centre.map(
        (own, side) => own - (now[side] - before[side]) / this.scale / pointers.size,
      );
      const other = [...pointers.values()].find((each) => each !== now) ?? now;
      const apart = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]);
      this.zoom(
        other === now ? 1 : apart(now) / (apart(before) || 1),
        (now[0] + other[0]) / 2,
        (now[1] + other[1]) / 2,
      );
    };
    canvas.onpointerup = (event) => {
      pointers.delete(event.pointerId);
      if (this.dragged >= LEAST_DRAG) return;
      const reach = event.pointerType === "mouse" ? MOUSE_REACH : FINGER_REACH;
      const found = this.nearest(...where(event), reach);
      this.onChoice(found);
      this.point(found, where(event));
    };
    canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
    canvas.onpointerleave = (event) => {
      if (event.pointerType === "mouse") this.point({});
    };
    canvas.addEventListener(
      "wheel",
      (event) => {
        if (!(this.wheel || event.ctrlKey)) return;
        event.preventDefault();
        this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), ...where(event));
      },
      {passive: false},
    );
  }

  shownRoutes() {
    return this.plan.routes.filter((route) => !this.hiddenDepots.has(route.depot));
  }

  shownMarks() {
    return [...this.marks.values()].filter((mark) => !this.hiddenDepots.has(mark.depot));
  }

  /** The place within so many pixels, with its own route; or else the nearest route; or nothing. */
  nearest(x, y, reach) {
    let found = {};
    let least = reach;
    for (const mark of this.shownMarks()) {
      const [px, py] = this.at(mark.place);
      const distance = Math.hypot(px - x, py - y);
      if (distance < least) {
        found = mark;
        least = distance;
      }
    }
    if (found.about) return found;
    for (const route of this.shownRoutes()) {
      const path = route.path.map((place) => this.at(place));
      path.slice(1).forEach(([bx, by], leg) => {
        const [ax, ay] = path[leg];
        const dx = bx - ax;
        const dy = by - ay;
        const along = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0, 1);
        const distance = Math.hypot(ax + along * dx - x, ay + along * dy - y);
        if (distance < least) {
          found = {route, about: [route.name, ...route.about]};
          least = distance;
        }
      });
    }
    return found;
  }

  /** Show the one tip, wholly inside the map, beside the place or else beside these pixels. */
  point(found, pixels) {
    const tip = this.tip;
    this.pointed = found;
    tip.hidden = !found.about;
    if (found.about) {
      tip.replaceChildren(...found.about.map((line) => element("div", {}, line)));
      tip.style.left = tip.style.top = 0;
      const [x, y] = found.place === undefined ? pixels : this.at(found.place);
      const side = (own, size, room) =>
        Math.max(0, own + TIP_OFFSET + size < room ? own + TIP_OFFSET : own - TIP_OFFSET - size);
      const left = side(x, tip.offsetWidth, this.width);
      const top = side(y, tip.offsetHeight, this.height);
      Object.assign(tip.style, {left: `${left}px`, top: `${top}px`});
    }
    this.redraw();
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.width) this.draw(this.canvas.getContext("2d"));
    });
  }
}
