// Fits text into the boxes of a drawing, as SVG does not wrap it.

const MAX_LINES = 3;
const context = document.createElement("canvas").getContext("2d");
if (context) context.font = "12px system-ui, sans-serif";

/** @param {string} text */
export function widthOf(text) {
  return Math.ceil(context?.measureText(text).width ?? 7 * text.length);
}

/**
 * Names tend to differ at their ends, so the middle goes.
 * @param {string} text
 * @param {number} width
 */
function clipped(text, width) {
  const characters = [...text];
  let result = text;
  for (let kept = 30; kept > 0 && widthOf(result) > width; kept--) {
    if (2 * kept < characters.length) result = [...characters.slice(0, kept), "…", ...characters.slice(-kept)].join("");
  }
  return result;
}

/**
 * A fact in words breaks between its three parts.
 * @param {string} text
 * @param {number} width
 */
export function wrapped(text, width) {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(text.includes(" · ") ? /(?<= ·) / : /\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    const isJoined = lines.length === MAX_LINES || (lines.length > 0 && widthOf(longer) <= width);
    if (isJoined) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => clipped(line, width));
}
