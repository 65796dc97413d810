// Draws the tiles, the routes, the customers and the depots of a view.

class RouteMap extends MapView {
  /** `density` is the canvas's dots for each pixel of the view. */
  draw(pen, density = devicePixelRatio) {
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    if (this.places.tiles) this.drawTiles(pen);
    const chosen = this.chosen.route,
      faint = (route) => chosen && route !== chosen && route !== this.pointed.route;
    for (const route of this.shownRoutes()) {
      pen.globalAlpha = faint(route) ? 0.15 : 1;
      this.drawRoute(pen, route, route === chosen || route === this.pointed.route ? 3.2 : 1.6);
    }
    const crowding =
      (Math.sqrt((this.width * this.height) / this.marks.size) * this.scale) / this.fitted;
    const radius = Math.min(4.5, Math.max(1.5, crowding / 11));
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
      pen.arc(...this.at(place), 10, 0, 7);
      pen.stroke();
    }
  }

  /** The legs to and from the depot are thin and dashed, or they would hide the others. */
  drawRoute(pen, route, width) {
    pen.strokeStyle = pen.fillStyle = route.colour;
    route.path.slice(1).forEach((end, leg) => {
      const [[ax, ay], [bx, by]] = [this.at(route.path[leg]), this.at(end)];
      const stem = Math.min(route.path[leg], end) < this.places.depots;
      const length = Math.hypot(bx - ax, by - ay);
      pen.lineWidth = stem ? width / 2 : width;
      pen.setLineDash(stem && length < 5000 ? [5, 3] : []);
      pen.beginPath();
      pen.moveTo(ax, ay);
      pen.lineTo(bx, by);
      pen.stroke();
      if (length < 22) return;
      const size = (3 + width) / length,
        dx = (bx - ax) * size,
        dy = (by - ay) * size;
      const x = (ax + bx) / 2,
        y = (ay + by) / 2;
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
      pen.arc(x, y, radius, 0, 7);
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
      const [x, y] = this.at(depot),
        half = isOpen(depot) ? 7 : 4;
      const fillStyle = isOpen(depot) ? (this.plan.colours?.[depot] ?? "#000") : "#fff";
      Object.assign(pen, {fillStyle, strokeStyle: isOpen(depot) ? "#000" : "#667", lineWidth: 1.5});
      pen.fillRect(x - half, y - half, 2 * half, 2 * half);
      pen.strokeRect(x - half, y - half, 2 * half, 2 * half);
    }
    for (const depot of depots.reverse().filter((each) => isOpen(each) || depots.length <= 30)) {
      this.drawLabel(
        pen,
        this.places.ids[depot],
        this.at(depot),
        labels,
        isOpen(depot) ? "#000" : "#778",
      );
    }
  }

  /** A label is left out if it would cover one of the `labels` that are drawn already. */
  drawLabel(pen, text, [x, y], labels, colour = "#000") {
    const width = pen.measureText(text).width + 4;
    const left = x + 9 + width < this.width ? x + 9 : x - 9 - width;
    if (
      labels.some(
        (own) => left < own.left + own.width && own.left < left + width && Math.abs(y - own.y) < 12,
      )
    )
      return;
    labels.push({left, width, y});
    Object.assign(pen, {fillStyle: colour, strokeStyle: "#fff", lineWidth: 3, lineJoin: "round"});
    pen.strokeText(text, left, y - 6);
    pen.fillText(text, left, y - 6);
  }

  drawTiles(pen) {
    const level = Math.min(19, Math.max(0, Math.round(Math.log2(this.scale / 256))));
    const count = 2 ** level,
      size = this.scale / count;
    const span = (side, length) =>
      [-1, 1].map((sign) =>
        Math.min(
          count - 1,
          Math.max(0, Math.floor((this.centre[side] + (sign * length) / 2 / this.scale) * count)),
        ),
      );
    const [[left, right], [top, bottom]] = [span(0, this.width), span(1, this.height)];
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
