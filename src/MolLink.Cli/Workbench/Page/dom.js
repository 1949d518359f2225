// Builds elements. Children that are strings become text, never markup.

/** @typedef {Record<string, string | number>} Attributes */

/** @param {string} id @returns {any} An element of index.html. */
export const byId = id => document.getElementById(id);

/** @param {Element} node @param {Attributes} attributes @param {(Node | string)[]} children @returns {any} */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @param {string} tag @param {Attributes} attributes @param {...(Node | string)} children */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {...(Node | string)} children */
export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
