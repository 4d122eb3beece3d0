// Appended to a report by tests/cli/drawing.rs. It presses keys and buttons, and writes what the page
// shows after each into the title, for the test to judge.

/**
 * @param {ParentNode} root
 * @param {string} selector
 * @returns {(string | null)[]}
 */
function texts(root, selector) {
  return Array.from(root.querySelectorAll(selector), (element) => element.textContent);
}

/**
 * @param {Element} player
 * @returns {Record<string, unknown>}
 */
function look(player) {
  const looping = player.querySelector(".looping");
  return {
    place: texts(player, ".place")[0],
    caption: texts(player, ".caption")[0],
    counts: texts(player, ".location .count"),
    lit: texts(player, ".rule.on title"),
    thresholds: texts(player, ".threshold .value"),
    reached: texts(player, ".threshold.on code"),
    changed: texts(player, "td.changed"),
    source: texts(player, ".source .on"),
    arrows: player.querySelectorAll(".event.on .message").length,
    looping: looping && getComputedStyle(looping).visibility === "visible",
  };
}

/**
 * An action is `player:key`, `player:button label` or `player:row number`.
 * @param {string} action
 * @returns {Record<string, unknown>}
 */
function act(action) {
  const [index, what = ""] = action.split(":");
  const player = /** @type {HTMLElement} */ (document.querySelectorAll(".player")[Number(index)]);
  const button = Array.from(player.querySelectorAll("button")).find((each) => each.textContent === what);
  const control = button ?? player.querySelector(`[data-go="${what}"]`);
  player.focus();
  player.scrollIntoView();
  (control ?? player).dispatchEvent(
    control ? new MouseEvent("click") : new KeyboardEvent("keydown", { key: what, bubbles: true }),
  );
  return look(player);
}

const seen = {
  after: decodeURIComponent(location.hash.slice(1)).split(",").map(act),
  files: texts(document, "h2"),
  verdicts: texts(document, ".verdicts .pill"),
  notices: texts(document, ".notice"),
  marks: texts(document, ".mark"),
  rounds: texts(document, ".round"),
  lanes: texts(document, ".lanes span"),
  foreign: document.querySelectorAll("img, link, iframe, [src], [href]:not([href^='#'])").length,
};
document.title = encodeURIComponent(JSON.stringify(seen));
