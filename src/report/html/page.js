// Steps through the runs on a report page. The attributes data-text, data-on and data-width hold
// tracks: the frames at which a value changes, each with its new value.

/** @typedef {[frame: number, value: string | number | boolean]} Change */

/** @type {Record<string, (element: HTMLElement, value: Change[1] | undefined, changed: boolean) => void>} */
const effects = {
  text(element, value, changed) {
    element.textContent = String(value);
    element.classList.toggle("changed", changed);
  },
  on(element, value) {
    element.classList.toggle("on", value === true);
  },
  width(element, value) {
    element.style.width = `${value}%`;
  },
};

/**
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(root, selector) {
  return Array.from(/** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll(selector)));
}

/**
 * The frame that a key leads to, if it is one of ours. After the last step of a loop comes its first.
 * @param {HTMLElement} player
 * @param {string | undefined} key
 * @returns {number | undefined}
 */
function destination(player, key) {
  const frame = Number(player.dataset.frame);
  const last = Number(player.dataset.last);
  const next = frame < last ? frame + 1 : Number(player.dataset.again ?? last);
  /** @type {Record<string, number>} */
  const frames = { Home: 0, ArrowLeft: Math.max(frame - 1, 0), ArrowRight: next, End: last };
  return frames[key ?? ""];
}

/**
 * Scrolls the box around an element, and not the page, until the element is in sight.
 * @param {HTMLElement} element
 * @returns {void}
 */
function reveal(element) {
  const box = element.closest(".scroll");
  if (!box) return;
  const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  if (inner.top < outer.top + 32 || inner.bottom > outer.bottom - (element.matches(".source *") ? 40 : 0)) {
    box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
  if (element.matches(".rule") && (inner.left < outer.left || inner.right > outer.right)) {
    box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}

/**
 * @param {HTMLElement} player
 * @param {number} frame
 * @returns {void}
 */
function show(player, frame) {
  player.dataset.frame = String(frame);
  for (const [name, effect] of Object.entries(effects)) {
    for (const element of all(player, `[data-${name}]`)) {
      /** @type {Change[]} */
      const track = JSON.parse(element.dataset[name] ?? "[]");
      const change = track.findLast(([at]) => at <= frame);
      effect(element, change?.[1], frame > 0 && change?.[0] === frame);
    }
  }
  all(player, "[data-go].on, .rule.on, .source .on").forEach(reveal);
}

/**
 * How many pixels of an element's height are in the window.
 * @param {HTMLElement} element
 * @returns {number}
 */
function inSight(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return element.closest("details:not([open])") ? -Infinity : Math.min(bottom, innerHeight) - Math.max(top, 0);
}

const players = all(document, ".player");
for (const player of players) {
  show(player, 0);
  for (const control of all(player, "[data-key], [data-go]")) {
    control.addEventListener("click", () => {
      show(player, destination(player, control.dataset.key) ?? Number(control.dataset.go));
    });
  }
}

// Keys go to the run that has the focus while it is in sight, and else arrows go to the nearest.
document.addEventListener("keydown", (event) => {
  const focused = players.find((player) => player.contains(document.activeElement) && inSight(player) > 0);
  const nearest = players.toSorted((a, b) => inSight(b) - inSight(a))[0];
  const player = focused ?? (event.key.startsWith("Arrow") ? nearest : undefined);
  const frame = player && destination(player, event.key);
  if (!player || frame === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  player.scrollIntoView({ block: "nearest" });
  show(player, frame);
});
