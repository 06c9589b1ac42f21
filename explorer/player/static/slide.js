// A lesson's words around the figure: its title, text, controls and table, and the way to its neighbours.
// The page gives them as the option `slide` (explorer/site/slides.py), and hears "turn" and "choose".

const SLIDE_EM = 21;
const ASIDE_EM = 21.5;
// With larger type, a plot needs more.
const LEAST_PLOT_PX = { alone: 500, each: 320, upToText: 19 };
const SMALLEST_TEXT = 0.7;

class Slide {
  constructor(player) {
    this.player = player;
    this.node = el("section", { class: "ox-slide", "aria-label": "Lesson", hidden: true });
    this.table = el("details", { class: "ox-table" });
  }

  get given() {
    return this.player.options.slide;
  }

  show() {
    const { given, node } = this;
    node.hidden = !given;
    if (!given) return;
    const focused = node.contains(document.activeElement) && document.activeElement.dataset.key;
    // The lecturer's Markdown, which Python has rendered without any HTML of its own.
    const prose = (html, kind) => Object.assign(el("div", { class: kind }), { innerHTML: html });
    const way = (label, target) => button(label, () => this.turn(target), { disabled: !target, "data-key": label, class: `ox-${label.toLowerCase()}` });
    this.values = Object.fromEntries(given.controls.map(({ name, value }) => [name, value]));
    const actions = given.actions.map((label) => button(label, () => this.choose(label), { "data-key": label, class: "ox-ready" }));
    this.words = el(
      "div",
      { class: "ox-words" },
      prose(given.html, "lesson-prose"),
      given.toTry ? prose(`<b>Try:</b> ${given.toTry}`, "ox-try") : null,
      el("div", { class: "ox-controls" }, ...given.controls.map((control) => this.control(control)), ...actions),
      given.error ? el("p", { class: "ox-alert", role: "alert" }, given.error) : null,
      given.note ? el("p", { class: "ox-footnote" }, given.note) : null,
      this.table,
    );
    const ways = el("nav", { "aria-label": "Course" }, way("Previous", given.previous), way("Next", given.next), el("span", {}, given.counter));
    node.replaceChildren(ways, el("header", {}, el("p", {}, given.lesson), el("h2", {}, given.title)), this.words);
    if (focused) (node.querySelector(`[data-key="${CSS.escape(focused)}"]:enabled`) ?? this.player.root).focus({ preventScroll: true });
  }

  control({ name, label, kind, options, value }) {
    const set = (chosen) => {
      this.values[name] = chosen;
      this.choose();
    };
    if (kind === "radio") {
      const choice = (option) => button(option, () => set(option), { "aria-pressed": String(option === value), "data-key": `${name} ${option}` });
      return el("div", { role: "group", "aria-label": label }, el("span", {}, label), ...options.map(choice));
    }
    if (kind !== "text") {
      const onchange = (event) => {
        set(event.target.value);
        // Otherwise a clicker would leaf through this list.
        if (this.player.pointing) this.player.root.focus({ preventScroll: true });
      };
      const choices = options.map((option) => el("option", { selected: option === value }, option));
      return el("label", {}, label, el("select", { onchange, "aria-label": label, "data-key": name }, ...choices));
    }
    // With actions, a field waits for one of them, and Enter is the first.
    const [first] = this.given.actions;
    const input = el("input", { value, size: Math.min(Math.max(value.length + 3, 7), 24), maxlength: 200, "aria-label": label, "data-key": name });
    input.addEventListener("input", () => (this.values[name] = input.value));
    if (first) input.addEventListener("keydown", (event) => event.key === "Enter" && this.choose(first));
    else input.addEventListener("change", () => this.choose());
    if (options.length) input.setAttribute("list", `ox-presets-${name}`);
    const presets = el("datalist", { id: `ox-presets-${name}` }, ...options.map((option) => el("option", { value: option })));
    return el("label", {}, label, input, presets);
  }

  choose(press) {
    this.player.emit({ action: "choose", values: this.values, press });
  }

  /** Coming `backwards`, the part opens at its end. */
  turn(target, backwards = false) {
    if (!target) return;
    this.player.setPlaying(false);
    this.player.live.release();
    this.reversedTo = backwards && target;
    this.player.emit({ action: "turn", target });
  }

  /** One click of a clicker: a step, or the neighbouring part. Says whether it was the latter. */
  walks(direction, fromOpening = false) {
    const { given, player } = this;
    if (!given) return false;
    const atEnd = !player.stack.depth && player.step === (direction > 0 ? player.last : 0);
    const leaves = atEnd || (fromOpening && String(player.stack.steps()) === this.opening);
    if (leaves) this.turn(direction > 0 ? given.next : given.previous, direction < 0);
    return leaves;
  }

  showTable() {
    const [header, ...rows] = this.player.live.root.table;
    const line = (tag, cells) => el("tr", {}, ...cells.map((cell) => el(tag, {}, cell)));
    this.table.hidden = !rows.length;
    if (rows.length) this.table.replaceChildren(el("summary", {}, "Table"), el("table", {}, line("th", header), ...rows.map((row) => line("td", row))));
  }

  /** The words stand beside the figure where that leaves it enough room, and shrink until they fit. */
  fit() {
    const { root, live } = this.player;
    if (!this.given) return;
    const { panels, picture, code, log } = live.root;
    const count = panels.length + Boolean(picture);
    const em = parseFloat(getComputedStyle(root).fontSize);
    const taken = (SLIDE_EM + ASIDE_EM * Boolean(code.length + log.length)) * em;
    const needed = Math.max(LEAST_PLOT_PX.alone, LEAST_PLOT_PX.each * count) * Math.max(1, em / LEAST_PLOT_PX.upToText);
    const beside = root.clientWidth - taken >= needed;
    if (this.fitted !== `${beside} ${this.given.place}`) this.table.open = beside;
    this.fitted = `${beside} ${this.given.place}`;
    root.classList.toggle("ox-beside", beside);
    const { words } = this;
    const overflows = () => words.scrollHeight - this.table.offsetHeight > words.clientHeight + 1;
    words.style.fontSize = "";
    for (let size = 0.95; this.player.presenting && size >= SMALLEST_TEXT && overflows(); size -= 0.05) words.style.fontSize = `${size}em`;
  }
}
