// SPDX-License-Identifier: MIT
// What is on show, and the small parts that the diagram and the panel share. Text from the
// trace reaches the document only as text nodes.
"use strict";

/**
 * @typedef {object} View
 * @property {Domain} domain
 * @property {Item} [selected]
 * @property {Token} [picked]
 * @property {string} search in lower case
 * @property {boolean} replies
 * @property {boolean} details
 * @property {(item: Item) => void} select
 * @property {(token?: Token) => void} pick
 * @property {(process: Process, what: Process["shows"]) => void} showLane
 */

const MAX_LISTED = 300;

/** @type {(id: string) => HTMLElement} */
function byId(id) {
	return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
	const made = document.createElement(tag);

	made.className = className;
	made.append(...children);
	return made;
}

/** @type {(className: string, action: () => void, ...children: (Node | string)[]) => HTMLElement} */
function button(className, action, ...children) {
	const made = element("button", className, ...children);

	made.addEventListener("click", click => {
		click.stopPropagation();
		action();
	});
	return made;
}

/** @type {(n: number, noun: string) => string} */
function count(n, noun) {
	return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/** @type {(item: Item) => HTMLElement} */
function timeOf(item) {
	return element("time", "", (item.event.time / 1e9).toFixed(6));
}

/**
 * The name of a message's method, without its interface.
 * @type {(item: Item) => string | undefined}
 */
function methodOf(item) {
	return item.event.method?.split(".").pop();
}

/** @type {(nanoseconds: number) => string} */
function formatDuration(nanoseconds) {
	if (nanoseconds < 1e6)
		return `${(nanoseconds / 1e3).toFixed(1)} µs`;
	return nanoseconds < 1e9 ? `${(nanoseconds / 1e6).toFixed(1)} ms` :
		`${(nanoseconds / 1e9).toFixed(2)} s`;
}

/**
 * A token's name as a button that picks it, struck out if it was dead at `moment`.
 * @param {View} view
 * @param {Token} token
 * @param {Item} [moment]
 * @returns {HTMLElement}
 */
function chip(view, token, moment) {
	const picked = token === view.picked;
	const made = button("chip", () => view.pick(picked ? undefined : token),
		`${token.id} ${token.name}`);

	made.title = `Token ${token.id} ${token.name}: show its life`;
	made.classList.toggle("picked", picked);
	made.classList.toggle("dead", moment !== undefined && moment.index >= token.end);
	return made;
}
