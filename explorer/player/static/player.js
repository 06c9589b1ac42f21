// Shows step k of a scene. Python has computed all geometry and words.

const USUAL_TEXT_PX = 14;
const MOST_GROWTH = 1.6;
const THEME_POLL_MS = 400;
const EDIT_HINT = "Click to add a point, drag one to move it, and right-click or Shift+click to delete it.";
const BLANK_STEP = { say: "", line: 0, variables: [], tags: [], alert: "", beside: "" };

// A link's steps inside queries are meant for the first run that the page shows.
let linkedSteps = location.hash.match(/^#at=(\d{1,6}(?:\.\d{1,6}){0,7})$/)?.[1].split(".").map(Number);

class Player extends Playback {
  constructor(host, plotly) {
    super();
    this.root = el("section", { class: "ox", tabindex: "-1", "aria-label": "Player" });
    this.view = { plotly, log: {}, hideUnrevealed: false, editing: false, scale: 1, stamp: 0, stepMs: STEP_MS };
    Object.assign(this, { panels: [], step: 0, speed: 1, playing: false, presenting: false, waits: new Set(), views: [] });
    Object.assign(this, { stopsByCode: new Map(), tagStops: new Set(), quiz: new Quiz(this), stack: new Stack(this), live: new Live(this) });
    Object.assign(this.view, { emit: (event) => this.emit(event), live: this.live });
    // These stay while scenes come and go, so that a slider keeps the hand and the focus.
    this.slots = Object.fromEntries(["toolbar", "aside", "transport"].map((name) => [name, el("div", { class: "ox-slot" })]));
    this.row = el("div", { class: "ox-panels" });
    this.legend = el("ul", { class: "ox-legend", "aria-label": "Legend" });
    this.caption = new Caption((step) => this.jump(step), () => this.options?.slide?.terms ?? []);
    const plots = el("div", { class: "ox-plots" }, this.live.node, this.slots.toolbar, this.row, this.legend);
    this.slide = new Slide(this);
    this.root.append(this.slide.node, this.stack.node, el("div", { class: "ox-stage" }, plots, this.slots.aside), this.slots.transport, this.caption.node);
    host.append(this.root);
    this.skip = skipLink(this);
    this.listen();
  }

  listen() {
    this.stopper = new AbortController();
    const until = { signal: this.stopper.signal };
    document.addEventListener("keydown", (event) => onKey(this, event), until);
    document.addEventListener("pointerdown", () => (this.pointing = true), { ...until, capture: true });
    document.addEventListener("keydown", () => (this.pointing = false), { ...until, capture: true });
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.present(false), until);
    // After a click, keys belong to the player again and not to the control that was clicked.
    const refocus = (event) => event.target.closest("select, .ox-link, .ox-controls label, .term, .ox-term") || this.root.focus({ preventScroll: true });
    this.root.addEventListener("click", (event) => event.detail && setTimeout(refocus, 0, event));
    this.root.addEventListener("pointerdown", (event) => event.target.closest(".ox-frame") && refocus(event), true);
    for (const name of ["pointerenter", "focusin"]) this.root.addEventListener(name, () => this.live.warm());
    addEventListener("resize", () => this.scene && (this.presenting ? this.fitScreen() : this.slide.fit()), until);
    this.resizer = new ResizeObserver(() => requestAnimationFrame(() => this.destroyed || this.refit()));
    this.watcher = setInterval(() => {
      if (!this.root.isConnected) this.destroy();
      else if (this.scene && this.currentTheme() !== this.view.theme) this.restyle({});
    }, THEME_POLL_MS);
  }

  destroy() {
    clearInterval(this.watcher);
    clearTimeout(this.timer);
    this.stopper.abort();
    this.dropPanels();
    this.root.remove();
    this.skip.remove();
    this.destroyed = true;
  }

  dropPanels() {
    this.resizer.disconnect();
    for (const panel of this.panels) this.view.plotly.purge(panel.plot);
    this.panels = [];
  }

  /**
   * Where to start: `step` as a link counts it (-1 for the last), or `at`, a step for each frame of the call stack.
   * `keep` stays at the present step and zoom instead, and scenes of one `space` keep the zoom.
   * Further scenes come from the address `server`, or from `stored` for the sliders named in `movable`.
   * Also: slide, link, editable, predict, tab, onEvent.
   */
  load(scene, options = {}) {
    const turned = options.slide?.place !== this.options?.slide?.place;
    const keep = this.scene && !turned && (options.keep || this.view.editing);
    const sameSpace = options.space && options.space === this.options?.space;
    if (!keep) this.quiz.reset();
    this.options = options;
    if (this.sent) this.sent.changes = false;
    this.setBusy("page", false);
    if (!options.server) this.source = new StoredSource(options.stored ?? {}, !options.movable);
    else if (this.source?.address !== options.server) this.source = new ServerSource(options.server);
    this.view.editing &&= Boolean(options.editable);
    this.quiz.on ||= Boolean(options.predict);
    this.tab = turned ? options.tab : (this.tab ?? options.tab);
    if (turned) Object.assign(this.view, { log: {}, hideUnrevealed: false });
    this.slide.show();
    const { step = 0 } = options;
    const first = scene.linkNumbers.length && step !== LAST ? scene.linkNumbers.findLastIndex((number) => number <= step) : step;
    const opening = options.at ?? [first];
    const reversed = turned && this.slide.reversedTo === options.slide?.place;
    const steps = keep ? this.stack.steps() : reversed ? [LAST] : (linkedSteps ?? opening);
    this.slide.opening = String(opening);
    linkedSteps = this.slide.reversedTo = null;
    // Someone who picked the run with the mouse expects Space to play it, not to type into the list.
    const picker = document.activeElement?.matches("[role=combobox]:not([aria-expanded=true]), [type=radio]");
    if (picker && this.pointing) this.root.focus({ preventScroll: true });
    return this.stack.go(scene, steps, { gently: keep, afresh: !keep && !sameSpace });
  }

  /** Shows the last of these frames. `gently` keeps the panels, if they are of the same kind. */
  display(frames, { gently, afresh, ...manner }) {
    const { scene, step } = frames.at(-1);
    const panels = [...scene.panels, ...(scene.picture ? [scene.picture] : [])];
    const kind = JSON.stringify([frames.length, scene.code, scene.steps.length > 1, panels.map((p) => [p.axes.length, Boolean(p.title)])]);
    const hadFocus = this.root.contains(document.activeElement);
    if (this.scene) this.views[this.stack.depth] = this.panels.map(({ zoom, camera }) => ({ zoom, camera }));
    this.views.length = afresh ? 0 : Math.min(this.views.length, frames.length);
    clearTimeout(this.timer);
    this.stack.frames = frames;
    if (scene.isGlimpse) scene.steps = scene.steps.map((each) => each ?? BLANK_STEP);
    Object.assign(this, { scene, step, playing: false, last: scene.steps.length - 1, moves: scene.steps.length > 1 });
    if (!this.stopsByCode.has(String(scene.code))) this.stopsByCode.set(String(scene.code), new Set());
    this.lineStops = this.stopsByCode.get(String(scene.code));
    this.view.hideUnrevealed &&= this.moves;
    const alike = gently && kind === this.kind;
    if (alike) {
      this.panels.forEach((panel, index) => panel.replace(panels[index], manner));
      if (this.aside) this.aside.logStart = null;
      this.view.styles = scene.styles;
    } else this.build(panels);
    this.live.show();
    this.slide.showTable();
    // The controls can wait for the end of a drag.
    if (!(manner.restless && alike)) {
      this.slots.toolbar.replaceChildren(...(panels.length ? [toolbarFor(this)] : []));
      this.transport = this.moves || frames.length > 1 ? new Transport(this) : null;
      this.slots.transport.replaceChildren(...(this.transport ? [this.transport.node] : []));
      this.slide.fit();
      this.fitCaption();
    }
    if (alike) this.show(step, !manner.restless);
    else this.restyle({});
    this.kind = kind;
    if (hadFocus && !this.root.contains(document.activeElement)) this.root.focus({ preventScroll: true });
  }

  build(panels) {
    const { scene, stack, view } = this;
    this.dropPanels();
    this.panels = panels.map((panel, index) => {
      const solid = panel.axes.length === 3 && hasWebgl();
      const shown = solid ? new Space(panel, view) : new Plane(panel, view, (...zoom) => this.onZoom(...zoom));
      shown.node.classList.toggle("ox-picture", panel === scene.picture);
      if (panels.length > 1) shown.node.append(enlarger(shown.node));
      this.resizer.observe(shown.frame);
      return Object.assign(shown, this.views[stack.depth]?.[index]);
    });
    const offers = scene.insides.map(({ title }) => button(`↓ Step into ${title.toLowerCase()}`, () => stack.into(), { class: "ox-ready" }));
    const message = () => el("div", { class: "ox-message" }, el("p", {}, scene.steps[0].say), ...offers);
    this.row.replaceChildren(...(panels.length ? this.panels.map((panel) => panel.node) : [message()]));
    this.aside = scene.code.length || scene.log.length ? new Aside(this) : null;
    this.slots.aside.replaceChildren(...(this.aside ? [this.aside.node] : []));
  }

  fitCaption() {
    this.caption.fit(this.scene.steps, this.moves || this.live.root.sliders.length ? 2 : 0);
  }

  refit() {
    if (this.root.clientWidth !== this.width) {
      this.slide.fit();
      this.fitCaption();
    }
    this.width = this.root.clientWidth;
    this.aside?.show(this.step);
    this.draw();
  }

  /** The page may take an event over, and then answers with a new scene. */
  emit(event) {
    const serial = Date.now();
    if (!this.options.onEvent?.({ ...event, serial })) return;
    this.sent = { serial, changes: event.action !== "pick" };
    this.setBusy("page", this.sent.changes);
  }

  /** Whether the page has just heard of a change, for which it has sent no scene yet. */
  isUnanswered(heard) {
    return Boolean(this.sent?.changes) && this.sent.serial === heard;
  }

  setBusy(reason, busy) {
    this.waits[busy ? "add" : "delete"](reason);
    this.root.ariaBusy = this.waits.size > 0;
  }

  complain(words) {
    this.complaint = words;
    this.caption.tell({ alert: words });
  }

  /** The page around the player decides: light text means a dark theme. */
  currentTheme() {
    const [red, green, blue] = getComputedStyle(this.root).color.match(/[\d.]+/g).map(Number);
    return red + green + blue > 384 ? "dark" : "light";
  }

  restyle(changes) {
    const { scene, view, root } = this;
    const theme = this.currentTheme();
    const { color: ink, fontFamily: font } = getComputedStyle(root);
    Object.assign(view, changes, { theme, ink, font, styles: scene.styles, stamp: view.stamp + 1, faint: "#8a93a0" });
    Object.assign(view, { paper: backgroundBehind(root), plot: scene.plot[theme] });
    root.dataset.theme = theme;
    root.style.setProperty("--paper", view.paper);
    root.classList.toggle("ox-editing", view.editing);
    this.show(this.step, true);
  }

  setLog(group, on) {
    for (const panel of this.panels) panel.zoom = null;
    this.restyle({ log: { ...this.view.log, [group]: on } });
  }

  onZoom(source, zoom) {
    const { link } = source.panel;
    for (const panel of this.panels) if (panel === source || (link && panel.panel.link === link)) panel.zoom = zoom;
    this.draw();
  }

  resetZoom() {
    for (const panel of this.panels) panel.zoom = null;
    this.draw();
  }

  draw() {
    for (const panel of this.panels) panel.show(this.step);
    const reset = this.root.querySelector(".ox-reset");
    if (reset) reset.hidden = !this.panels.some((panel) => panel.zoom);
  }

  show(number, withLegend = false) {
    this.step = this.stack.frames.at(-1).step = Math.max(0, Math.min(number, this.last));
    this.view.finished = this.step === this.last;
    this.quiz.waiting = this.complaint = null;
    const step = this.scene.steps[this.step];
    const hint = this.view.editing && !this.stack.depth && EDIT_HINT;
    const alert = hint || step.alert || (this.view.finished ? this.quiz.score() : "");
    this.caption.tell(this.scene.panels.length ? { ...step, alert } : {});
    if (withLegend) this.legend.replaceChildren(...legendFor(this.scene, this.view));
    this.stack.show();
    this.root.dataset.depth = this.stack.depth;
    this.root.dataset.step = this.step;
    this.transport?.show();
    this.aside?.show(this.step);
    this.draw();
  }

  present(on) {
    if (on === this.presenting || !this.scene) return;
    this.presenting = on;
    this.root.classList.toggle("ox-presenting", on);
    this.root.querySelector(".ox-presenter")?.replaceChildren(on ? "Exit" : "Present");
    // Where full screen is refused, the class alone still fills the window.
    if (on) this.root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.fitScreen();
  }

  /** The plots' type and marks grow with the text, which follows the screen's size. */
  fitScreen() {
    this.slide.fit();
    const growth = parseFloat(getComputedStyle(this.root).fontSize) / USUAL_TEXT_PX;
    this.restyle({ scale: this.presenting ? Math.min(growth, MOST_GROWTH) : 1 });
  }
}
