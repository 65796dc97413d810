// The search, the costs, the legend and the list of routes, which stand beside a map.

// After Back, a browser would give a control its earlier value without telling the page.
const NOT_RESTORED = {autocomplete: "off"};
const NAMING_COLUMNS = 3; // the first of the list of routes; the others have numbers

/** Fill the element with this id. Of several plans, such as those of many days, one is shown. */
function showPlans(id, places, plans, {wheel = false} = {}) {
  const root = document.getElementById(id);
  root.panel = new Panel(id, places, plans, wheel);
  root.append(...[root.panel.map?.element, root.panel.element].filter(Boolean));
}

/** For each place of a plan: its tip, its colour, and the route and the depot that serve it. */
function marksOf(places, plan) {
  const marks = new Map();
  const add = (place, lines, more) =>
    marks.set(place, {...more, place, about: [places.ids[place], ...lines]});
  for (let depot = 0; depot < places.depots; depot++) add(depot, plan.depots[depot] ?? ["closed"]);
  for (const route of plan.routes) {
    route.name = `route ${route.cells[0][1]}`;
    route.path
      .filter((place) => place >= places.depots)
      .forEach((place, rank) =>
        add(place, [`stop ${rank + 1} of ${route.name}`, ...route.stops[rank].split("\n")], {
          route,
          depot: route.depot,
          colour: route.colour,
        }),
      );
  }
  for (const point of plan.points)
    add(point.place, point.about, {depot: point.depot, colour: plan.colours?.[point.depot]});
  return marks;
}

function swatch(colour) {
  const made = element("span", {className: "swatch"});
  made.style.background = colour;
  return made;
}

class Panel {
  constructor(id, places, plans, wheel) {
    this.places = places;
    this.map = places.points && new RouteMap(places, (found) => this.choose(found), wheel);
    const days = element(
      "select",
      {...NOT_RESTORED, ariaLabel: "Day", hidden: plans.length < 2},
      ...plans.map((plan) => element("option", {}, plan.label)),
    );
    days.onchange = () => this.show(plans[days.selectedIndex]);
    const names = appendAll(
      element("datalist", {id: `${id}-customers`}),
      places.ids.slice(places.depots).map((value) => element("option", {value})),
    );
    this.search = element("input", {
      ...NOT_RESTORED,
      type: "search",
      placeholder: "Find a customer",
      ariaLabel: "Find a customer",
    });
    this.search.setAttribute("list", names.id);
    this.search.oninput = () => this.find();
    this.search.onchange = () => this.reveal();
    this.note = element("div", {className: "chosen", role: "status"});
    this.costs = element("div", {className: "row"});
    this.depots = element("div", {className: "row"});
    this.legend = element("div", {className: "row legend"});
    this.list = element("div", {className: "scrolling"});
    this.element = element(
      "div",
      {className: plans[0].columns ? "panel" : "panel slim"},
      days,
      this.search,
      names,
      this.costs,
      this.depots,
      this.legend,
      this.list,
      this.note,
    );
    this.show(plans[0]);
  }

  show(plan) {
    Object.assign(this, {plan, marks: marksOf(this.places, plan), rows: new Map()});
    this.map?.show(plan, this.marks);
    this.costs.replaceChildren(
      ...plan.costs.map(([kind, cost]) => element("span", {}, `${kind} `, element("b", {}, cost))),
    );
    this.depots.replaceChildren(
      ...Object.keys(this.map ? plan.depots : {}).map((depot) => this.switchFor(Number(depot))),
    );
    const signs = ["■ open depot", "□ closed site", "● customer"];
    if (plan.routes.length) signs.push("➤ direction", "╌ to or from the depot");
    if ([...this.marks.values()].some((mark) => mark.place >= this.places.depots && !mark.colour))
      signs.push("✕ not served");
    this.legend.replaceChildren(
      ...(this.map ? signs : []).map((sign) => element("span", {}, sign)),
    );
    this.list.hidden = !plan.columns;
    if (plan.columns) this.list.replaceChildren(this.table());
    this.find();
  }

  switchFor(depot) {
    const box = element("input", {...NOT_RESTORED, type: "checkbox", checked: true});
    box.onchange = () => {
      if (box.checked) this.map.hiddenDepots.delete(depot);
      else this.map.hiddenDepots.add(depot);
      this.map.point({});
    };
    const colour = this.plan.colours?.[depot];
    return element("label", {}, box, ...(colour ? [swatch(colour)] : []), this.places.ids[depot]);
  }

  table() {
    const style = (column) => ({className: column >= NAMING_COLUMNS ? "number" : ""});
    for (const route of this.plan.routes) {
      const cells = route.cells.map(([, text], column) => element("td", style(column), text));
      cells[0].prepend(swatch(route.colour));
      const row = element("tr", {tabIndex: 0}, ...cells);
      row.onclick = () => {
        this.choose(row.ariaSelected === "true" ? {} : {route});
        this.reveal();
      };
      row.addEventListener("keydown", (event) => {
        if (event.key === "Enter") row.click();
      });
      this.rows.set(route, row);
    }
    const body = appendAll(element("tbody"), this.rows.values());
    const heads = this.plan.columns.map((title, column) => {
      const button = element("button", {onclick: () => this.sortBy(column, heads, body)}, title);
      return element("th", style(column), button);
    });
    return element("table", {}, element("thead", {}, element("tr", {}, ...heads)), body);
  }

  /** Sort the rows of the list by a column: upwards, or downwards if they are so already. */
  sortBy(column, heads, body) {
    const sign = heads[column].ariaSort === "ascending" ? -1 : 1;
    const order = ([one], [other]) =>
      typeof one === "string" ? one.localeCompare(other, undefined, {numeric: true}) : one - other;
    heads.forEach((head) => head.removeAttribute("aria-sort"));
    heads[column].ariaSort = sign > 0 ? "ascending" : "descending";
    const routes = [...this.plan.routes].sort(
      (one, other) => sign * order(one.cells[column], other.cells[column]),
    );
    const rows = routes.map((route) => this.rows.get(route));
    appendAll(body, rows);
  }

  /** Choose the customer whose id is the text of the search, or else the first that contains it. */
  find() {
    const wanted = this.search.value.trim().toLowerCase();
    const {ids, depots} = this.places;
    if (!wanted) return this.choose({});
    const first = (test) => ids.findIndex((id, place) => place >= depots && test(id.toLowerCase()));
    const place = [first((id) => id === wanted), first((id) => id.includes(wanted))].find(
      (each) => each >= 0,
    );
    this.choose(this.marks.get(place) ?? {});
    if (!this.marks.has(place))
      this.say([
        place === undefined ? "No customer has that id." : `${ids[place]} has no stop on this day.`,
      ]);
  }

  choose(found) {
    const route = found.route;
    this.rows.forEach((row, own) => (row.ariaSelected = own === route));
    if (route) this.scrollTo(this.rows.get(route));
    this.map?.choose(found);
    const lines = found.place === undefined ? [] : [found.about.join(" · ")];
    if (route)
      lines.push(
        [route.name, ...route.about].join(" · "),
        route.path.map((place) => this.places.ids[place]).join(" → "),
      );
    this.say(lines);
  }

  /** Scroll the list alone, so that the map stays in sight. */
  scrollTo(row) {
    const box = row.getBoundingClientRect();
    const list = this.list.getBoundingClientRect();
    if (box.top < list.top + box.height || box.bottom > list.bottom)
      this.list.scrollTop += box.top - list.top - list.height / 3;
  }

  /** On a phone the map lies above the list, and may be out of sight. */
  reveal() {
    if (this.map?.element.getBoundingClientRect().top < -100) this.map.element.scrollIntoView();
  }

  say(lines) {
    this.note.hidden = !lines.length;
    this.note.replaceChildren(...lines.map((line) => element("div", {}, line)));
  }
}
