// Draws the tiles, the routes, the customers and the depots of a view.

const FULL_TURN = 2 * Math.PI;
const LONGEST_DASHED = 5000; // pixels; a longer leg has too many dashes to draw
const SHORTEST_WITH_ARROW = 22; // pixels of a leg
const MOST_NAMED_DEPOTS = 30; // of more, only the open ones are named
const LABEL_OFFSET = 9; // pixels between a label and its place
const LABEL_HEIGHT = 12; // pixels
const TILE_SIZE = 256; // pixels
const DEEPEST_LEVEL = 19; // of the tiles' zoom

class RouteMap extends MapView {
  /** `density` is the canvas's dots for each pixel of the view. */
  draw(pen, density = devicePixelRatio) {
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    if (this.places.tiles) this.drawTiles(pen);
    const chosen = this.chosen.route;
    const faint = (route) => chosen && route !== chosen && route !== this.pointed.route;
    for (const route of this.shownRoutes()) {
      pen.globalAlpha = faint(route) ? 0.15 : 1;
      this.drawRoute(pen, route, route === chosen || route === this.pointed.route ? 3.2 : 1.6);
    }
    const crowding =
      (Math.sqrt((this.width * this.height) / this.marks.size) * this.scale) / this.fitted;
    const radius = clamp(crowding / 11, 1.5, 4.5);
    for (const mark of this.shownMarks().filter((mark) => mark.place >= this.places.depots)) {
      pen.globalAlpha = faint(mark.route) ? 0.25 : 1;
      this.drawCustomer(pen, mark, radius);
    }
    pen.globalAlpha = 1;
    pen.font = "600 12px system-ui, sans-serif";
    const stops = chosen?.path.filter((place) => place >= this.places.depots) ?? [];
    const labels = [];
    this.drawDepots(pen, labels);
    stops.forEach((place, rank) => this.drawLabel(pen, String(rank + 1), this.at(place), labels));
    for (const {place} of [this.chosen, this.pointed].filter((each) => each.place !== undefined)) {
      Object.assign(pen, {strokeStyle: "#000", lineWidth: 2}).beginPath();
      pen.arc(...this.at(place), 10, 0, FULL_TURN);
      pen.stroke();
    }
  }

  /** The legs to and from the depot are thin and dashed, or they would hide the others. */
  drawRoute(pen, route, width) {
    pen.strokeStyle = pen.fillStyle = route.colour;
    route.path.slice(1).forEach((end, leg) => {
      const [ax, ay] = this.at(route.path[leg]);
      const [bx, by] = this.at(end);
      const stem = Math.min(route.path[leg], end) < this.places.depots;
      const length = Math.hypot(bx - ax, by - ay);
      pen.lineWidth = stem ? width / 2 : width;
      pen.setLineDash(stem && length < LONGEST_DASHED ? [5, 3] : []);
      pen.beginPath();
      pen.moveTo(ax, ay);
      pen.lineTo(bx, by);
      pen.stroke();
      if (length < SHORTEST_WITH_ARROW) return;
      const size = (3 + width) / length;
      const dx = (bx - ax) * size;
      const dy = (by - ay) * size;
      const x = (ax + bx) / 2;
      const y = (ay + by) / 2;
      pen.beginPath();
      pen.moveTo(x + dx, y + dy);
      pen.lineTo(x - dx - 0.7 * dy, y - dy + 0.7 * dx);
      pen.lineTo(x - dx + 0.7 * dy, y - dy - 0.7 * dx);
      pen.fill();
    });
    pen.setLineDash([]);
  }

  drawCustomer(pen, mark, radius) {
    const [x, y] = this.at(mark.place);
    pen.beginPath();
    if (mark.colour) {
      Object.assign(pen, {fillStyle: mark.colour, strokeStyle: "#fff", lineWidth: 0.7});
      pen.arc(x, y, radius, 0, FULL_TURN);
      pen.fill();
    } else {
      Object.assign(pen, {strokeStyle: "#c00", lineWidth: 1.6});
      for (const slope of [4, -4]) {
        pen.moveTo(x - 4, y - slope);
        pen.lineTo(x + 4, y + slope);
      }
    }
    pen.stroke();
  }

  drawDepots(pen, labels) {
    const depots = [...Array(this.places.depots).keys()];
    const isOpen = (depot) => Number(depot in this.plan.depots);
    for (const depot of depots.sort((one, other) => isOpen(one) - isOpen(other))) {
      const [x, y] = this.at(depot);
      const half = isOpen(depot) ? 7 : 4;
      pen.fillStyle = "#fff";
      if (isOpen(depot)) pen.fillStyle = this.plan.colours?.[depot] ?? "#000";
      pen.strokeStyle = isOpen(depot) ? "#000" : "#667";
      pen.lineWidth = 1.5;
      pen.fillRect(x - half, y - half, 2 * half, 2 * half);
      pen.strokeRect(x - half, y - half, 2 * half, 2 * half);
    }
    const isNamed = (depot) => isOpen(depot) || depots.length <= MOST_NAMED_DEPOTS;
    for (const depot of depots.reverse().filter(isNamed)) {
      const colour = isOpen(depot) ? "#000" : "#778";
      this.drawLabel(pen, this.places.ids[depot], this.at(depot), labels, colour);
    }
  }

  /** A label is left out if it would cover one of the `labels` that are drawn already. */
  drawLabel(pen, text, [x, y], labels, colour = "#000") {
    const width = pen.measureText(text).width + 4;
    const fitsOnTheRight = x + LABEL_OFFSET + width < this.width;
    const left = fitsOnTheRight ? x + LABEL_OFFSET : x - LABEL_OFFSET - width;
    const isCovered = (own) =>
      left < own.left + own.width && own.left < left + width && Math.abs(y - own.y) < LABEL_HEIGHT;
    if (labels.some(isCovered)) return;
    labels.push({left, width, y});
    Object.assign(pen, {fillStyle: colour, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round"});
    pen.strokeText(text, left, y - 6);
    pen.fillText(text, left, y - 6);
  }

  drawTiles(pen) {
    const level = clamp(Math.round(Math.log2(this.scale / TILE_SIZE)), 0, DEEPEST_LEVEL);
    const count = 2 ** level;
    const size = this.scale / count;
    const tileAt = (side, pixelsFromCentre) =>
      clamp(Math.floor((this.centre[side] + pixelsFromCentre / this.scale) * count), 0, count - 1);
    const left = tileAt(0, -this.width / 2);
    const right = tileAt(0, this.width / 2);
    const top = tileAt(1, -this.height / 2);
    const bottom = tileAt(1, this.height / 2);
    for (let x = left; x <= right; x++) {
      for (let y = top; y <= bottom; y++) {
        const src = this.places.tiles.url.replace(
          /[{]([xyz])[}]/gi,
          (_, name) => ({x, y, z: level})[name.toLowerCase()],
        );
        if (!this.tiles.has(src))
          this.tiles.set(src, element("img", {src, onload: () => this.redraw()}));
        const tile = this.tiles.get(src);
        if (tile.naturalWidth)
          pen.drawImage(tile, ...this.pixels([x / count, y / count]), size + 0.5, size + 0.5);
      }
    }
  }
}
