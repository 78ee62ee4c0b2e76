// The table of scores: its colours, its legend and its cursor.

// From worst to best. Lightness falls steadily, so the order survives colour blindness.
const RAMP = [[250, 250, 225], [180, 224, 190], [80, 176, 190], [36, 104, 168], [18, 38, 96]];
const MOST_WITH_NUMBERS = 24;
const LONGEST_LABEL = 22;
const DENSE_CELL_PIXELS = 13;
const PAGE_ROWS = 10;

/** The background of a cell that is `share` of the way to the best, and an ink to read on it. */
function shade(share) {
  const place = clamp(share, 0, 1) * (RAMP.length - 1);
  const k = Math.min(Math.floor(place), RAMP.length - 2);
  const mixed = RAMP[k].map((from, c) => Math.round(from + (RAMP[k + 1][c] - from) * (place - k)));
  return [`rgb(${mixed})`, share > 0.65 ? "#fff" : "#000"];
}

function countBelow(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Drops the middle, since ids often differ only at the end. */
function shortened(label) {
  const letters = [...label];
  if (letters.length <= LONGEST_LABEL) return label;
  const half = LONGEST_LABEL / 2;
  return [...letters.slice(0, half - 1), "\u2026", ...letters.slice(-half)].join("");
}

/** Whole numbers stay exact, and long fractions are rounded. */
const brief = (text) => (/^-?\d+$/.test(text) ? text : String(+Number(text).toPrecision(6)));

class HeatMap {
  constructor({ rows, minimize }, labels, onSelect) {
    Object.assign(this, { rows, minimize, labels, onSelect });
    this.table = byId("table");
    this.isDense = rows.length > MOST_WITH_NUMBERS;
    this.build();
    this.paint();
    this.resize();
    this.listen();
  }

  build() {
    const { rows, labels } = this;
    const headings = (scope) =>
      labels.map((label, i) => {
        const title = `${label} ${rows[i].description}`.trim();
        return element("th", { scope, title }, element("div", {}, shortened(label)));
      });
    this.rowHeadings = headings("row");
    this.columnHeadings = headings("col");
    this.cells = rows.map((row) =>
      row.scores.map((score) => {
        const cell = document.createElement("td");
        if (score === null) cell.className = "no-path";
        return cell;
      }),
    );
    this.table.classList.toggle("dense", this.isDense);
    const lines = this.cells.map((cells, i) => element("tr", {}, this.rowHeadings[i], ...cells));
    this.table.append(
      element("thead", {}, element("tr", {}, element("th", {}), ...this.columnHeadings)),
      element("tbody", {}, ...lines),
    );
    byId("no-path-key").hidden = !rows.some((row) => row.scores.includes(null));
    byId("overview-switch").hidden = !this.isDense;
    byId("ramp").style.background = `linear-gradient(to right, ${RAMP.map((c) => `rgb(${c})`)})`;
  }

  /** Calls `visit(i, j)` for each cell that has an alignment. */
  eachCell(visit) {
    this.rows.forEach((row, i) => row.scores.forEach((score, j) => score !== null && visit(i, j)));
  }

  paint() {
    const measure = byId("measure").value;
    const isIdentity = measure === "identity";
    const sign = this.minimize && !isIdentity ? -1 : 1;
    const unit = isIdentity ? "%" : "";
    const value = (i, j) => this.rows[i][isIdentity ? "identities" : "scores"][j];

    // Sequences against themselves would use up the scale, so they set it only if nothing else can.
    const [others, selves] = [[], []];
    this.eachCell((i, j) => (i === j ? selves : others).push(sign * value(i, j)));
    const varies = others.some((other) => other !== others[0]);
    const sorted = Float64Array.from(varies ? others : others.concat(selves)).sort();
    const [worst, best] = [sorted[0], sorted.at(-1)];
    const share = (merit) => {
      if (merit >= best) return 1;
      if (measure === "rank") return countBelow(sorted, merit) / sorted.length;
      return (merit - worst) / (best - worst);
    };

    this.eachCell((i, j) => {
      const cell = this.cells[i][j];
      const [background, ink] = shade(share(sign * value(i, j)));
      cell.style.backgroundColor = background;
      if (this.isDense) return;
      cell.style.color = ink;
      cell.textContent = brief(value(i, j)) + unit;
    });

    byId("legend").hidden = !sorted.length;
    const middle = measure === "rank" ? sorted[sorted.length >> 1] : (worst + best) / 2;
    const beyond = (isPassed, side) => (isPassed ? (side * sign > 0 ? "\u2265 " : "\u2264 ") : "");
    const tick = (merit) => brief(sign * merit) + unit;
    byId("worst").textContent = beyond(selves.some((own) => own < worst), -1) + tick(worst);
    byId("middle").textContent = varies ? tick(middle) : "";
    byId("best").textContent = beyond(selves.some((own) => own > best), 1) + tick(best);
  }

  resize() {
    const scroller = byId("scroller");
    const isOverview = byId("overview").checked;
    const longest = (nodes) => Math.max(...nodes.map((node) => node.textContent.length));
    const label = isOverview ? 0 : 12 + (this.isDense ? 6.5 : 7.2) * longest(this.rowHeadings);
    let column = DENSE_CELL_PIXELS;
    if (isOverview) {
      const room = Math.min(scroller.clientWidth, scroller.clientHeight);
      column = Math.max(1, Math.floor(room / this.rows.length));
    } else if (!this.isDense) {
      column = Math.max(40, 8 + 7 * longest(this.cells.flat()));
    }
    this.table.classList.toggle("overview", isOverview);
    this.table.style.width = `${label + column * this.rows.length}px`;
    for (const [name, pixels] of Object.entries({ label, heading: label, column })) {
      scroller.style.setProperty(`--${name}`, `${pixels}px`);
    }
  }

  listen() {
    const onCell = (type, handle) =>
      this.table.addEventListener(type, ({ target }) => {
        if (target.tagName === "TD") handle(target.parentNode.rowIndex - 1, target.cellIndex - 1);
      });
    onCell("click", (i, j) => this.select(i, j).focus());
    onCell("mouseover", (i, j) => (this.cells[i][j].title = this.caption(i, j)));
    this.table.addEventListener("keydown", (event) => this.move(event));
    byId("measure").addEventListener("change", () => {
      this.paint();
      this.resize();
    });
    byId("overview").addEventListener("change", () => {
      this.resize();
      this.cells[this.cursor[0]][this.cursor[1]].scrollIntoView({ block: "center", inline: "center" });
    });
    addEventListener("resize", () => this.resize());
  }

  move(event) {
    const [i, j] = this.cursor;
    const last = this.rows.length - 1;
    const toCorner = event.ctrlKey || event.metaKey;
    const place = {
      ArrowUp: [i - 1, j],
      ArrowDown: [i + 1, j],
      ArrowLeft: [i, j - 1],
      ArrowRight: [i, j + 1],
      PageUp: [i - PAGE_ROWS, j],
      PageDown: [i + PAGE_ROWS, j],
      Home: [toCorner ? 0 : i, 0],
      End: [toCorner ? last : i, last],
    }[event.key];
    if (!place || event.altKey) return;
    event.preventDefault();
    const cell = this.select(...place.map((index) => clamp(index, 0, last)));
    cell.focus({ preventScroll: true });
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  caption(i, j) {
    return `${this.labels[i]} against ${this.labels[j]}: ${this.rows[i].scores[j] ?? "no alignment"}`;
  }

  /** Moves the cursor and returns its cell, which is the table's one stop for the Tab key. */
  select(i, j) {
    if (this.cursor) this.mark(...this.cursor, false);
    this.cursor = [i, j];
    this.mark(i, j, true);
    this.onSelect(i, j);
    return this.cells[i][j];
  }

  mark(i, j, isChosen) {
    const cell = this.cells[i][j];
    const attributes = { tabindex: 0, "aria-selected": true, "aria-label": this.caption(i, j) };
    for (const [name, value] of Object.entries(attributes)) {
      if (isChosen) cell.setAttribute(name, value);
      else cell.removeAttribute(name);
    }
    this.rowHeadings[i].classList.toggle("chosen", isChosen);
    this.columnHeadings[j].classList.toggle("chosen", isChosen);
  }
}
