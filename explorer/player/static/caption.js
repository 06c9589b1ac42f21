// The words under the plot.

const MOST_CAPTION_LINES = 6;
// Of more steps than this, only the one with the most words is measured.
const MEASURED_STEPS = 20;

class Caption {
  /** `jump` shows the step to which a question's answer leads. `terms` gives a lesson's glossary. */
  constructor(jump, terms) {
    Object.assign(this, { jump, terms });
    this.node = el("p", { class: "ox-narration", role: "status", "aria-live": "polite" });
  }

  tell({ say = "", beside = "", alert = "", formulas = [], choices = [] }) {
    const parts = (beside ? [say, beside] : say || alert ? [say] : []).map((text) => el("span", {}, ...this.explained(text)));
    for (const [text, holds] of formulas) parts[0].append(el("span", { class: holds ? "ox-formula" : "ox-formula ox-alert" }, text));
    if (choices.length) parts[0].append(el("span", { class: "ox-choices" }, ...choices.map((choice, place) => this.answer(choice, place))));
    if (alert) parts[0].append(el("strong", { class: "ox-alert" }, alert));
    this.node.replaceChildren(...parts);
    this.node.classList.toggle("ox-pair", Boolean(beside));
  }

  /** Each term's first use shows its meaning on hover and on focus. */
  explained(text) {
    const pieces = [text];
    for (const [pattern, meaning] of this.terms()) {
      const term = new RegExp(pattern);
      const place = pieces.findIndex((piece) => typeof piece === "string" && term.test(piece));
      if (place < 0) continue;
      const { 0: word, index, input } = pieces[place].match(term);
      const marked = el("span", { class: "ox-term", tabindex: "0", "aria-description": meaning }, word);
      pieces.splice(place, 1, input.slice(0, index), marked, input.slice(index + word.length));
    }
    return pieces;
  }

  answer([label, step], place) {
    return button(label, () => {
      this.jump(step);
      // The jump has replaced this button.
      const successor = this.node.querySelectorAll(".ox-choices button")[place];
      successor.ariaPressed = "true";
      successor.focus({ preventScroll: true });
    });
  }

  /** Makes room for the longest of these steps, so that none is cut off and the plot keeps its size. */
  fit(steps, leastLines) {
    const { node } = this;
    const length = ({ say, beside, alert, formulas = [] }) =>
      150 * formulas.length + (beside ? 2 * Math.max(say.length + alert.length, beside.length) : say.length + (alert ? alert.length + 60 : 0));
    const [shown, kind] = [[...node.childNodes], node.className];
    node.style.height = "auto";
    const measured = steps.length > MEASURED_STEPS ? [steps.reduce((longest, step) => (length(step) > length(longest) ? step : longest))] : steps;
    const heightOf = (step) => {
      this.tell(step);
      return parseFloat(getComputedStyle(node).height) || 0;
    };
    const needed = Math.max(...measured.map(heightOf));
    const [line, em] = ["lineHeight", "fontSize"].map((name) => parseFloat(getComputedStyle(node)[name]));
    // A question's answers must all be in sight.
    const most = steps.some(({ choices }) => choices?.length) ? Infinity : MOST_CAPTION_LINES * line;
    node.style.height = `${Math.max(leastLines * line, Math.min(needed, most)) / em + 0.05}em`;
    node.replaceChildren(...shown);
    node.className = kind;
  }
}
