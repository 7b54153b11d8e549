// SPDX-License-Identifier: MIT
// The sequence diagram. Only the rows in sight are in the document, so a trace may be long.
"use strict";

/**
 * @typedef {object} Row
 * @property {Item} item
 * @property {number} top
 * @property {number} height
 * @property {Process[]} busy those that serve a call meanwhile
 *
 * @typedef {object} Layout
 * @property {Row[]} rows
 * @property {Map<Process, number>} lanes where each lifeline is
 * @property {number} width
 * @property {number} room how much of the width is in sight
 */

const GUTTER = 96, MIN_LANE = 130, MAX_LANE = 340, HEADER_HEIGHT = 46;
const LINE_HEIGHT = 16, CHARACTER_WIDTH = 7.25, MAX_LINES = 16, MAX_CHIPS = 4, MAX_BUSY = 64;

/** @type {Set<Kind>} */
const BANDS = new Set(["step", "lost"]);
/** @type {Set<Kind>} */
const ARROWS = new Set(["call", "post", "reply", "failed"]);
/** @type {Set<Kind>} */
const DETAILS = new Set(["open", "given", "shown", "released", "receive", "return", "done",
	"case", "tasks", "windows", "other"]);

/** @type {(view: View, item: Item) => boolean} */
function matchesSearch(view, item) {
	const { text, process, method = "" } = item.event;

	return [text, process, method, ...item.tokens.map(token => token.name)]
		.some(part => part.toLowerCase().includes(view.search));
}

/** @type {(view: View, item: Item) => boolean} */
function isShown(view, item) {
	const { kind } = item.event;
	const subject = ARROWS.has(kind) ? item.request ?? item : item;

	if (item === view.selected)
		return true;
	if (BANDS.has(kind))
		return !view.search || kind === "lost" || matchesSearch(view, item);
	if ([item.process, ARROWS.has(kind) ? item.other : undefined].some(process =>
		process?.shows === "nothing" || (process?.shows === "deeds" && !subject.isDeed)))
		return false;
	if ((DETAILS.has(kind) && !view.details) || (kind === "reply" && !view.replies))
		return false;
	if (view.picked && !item.tokens.includes(view.picked) && !subject.tokens.includes(view.picked))
		return false;
	return !view.search || matchesSearch(view, item) || matchesSearch(view, subject);
}

/**
 * Breaks a refusal's explanation into lines that fit the diagram, so that its height is known
 * before it is drawn. The rest of a broken line goes under its first word after the label.
 * @type {(item: Item, room: number) => string[]}
 */
function explain({ event, process }, room) {
	const columns = Math.max(Math.floor((room - GUTTER - 60) / CHARACTER_WIDTH), 40);
	const [verdict, ...rest] = event.rows?.length ? event.rows : [[""]];

	return [[`${process.name} says`, ...verdict], ...rest].slice(0, MAX_LISTED).flatMap(fields => {
		const text = fields.join(" ");
		const indent = text.match(/^ {1,4}\S{1,8} {1,4}/)?.[0].length ?? 0;
		const piece = new RegExp(`.{1,${columns - indent}}(?: |$)|.{1,${columns - indent}}`, "gu");

		return (text.slice(indent).match(piece) ?? [""])
			.map((line, n) => (n ? " ".repeat(indent) : text.slice(0, indent)) + line);
	});
}

/** @type {(item: Item, room: number) => number} */
function heightOf(item, room) {
	const { kind } = item.event;

	if (kind === "refusal")
		return Math.min(explain(item, room).length, MAX_LINES) * LINE_HEIGHT + 20;
	if (kind === "reply" && !item.carried.length)
		return 22;
	return BANDS.has(kind) || ARROWS.has(kind) ? 28 : 22;
}

/** @type {(view: View, room: number) => Row[]} */
function layOutRows(view, room) {
	/** @type {Item[]} */
	let served = [];
	let top = 0;

	return view.domain.items.filter(item => isShown(view, item)).map(item => {
		served = served.filter(call => (call.result?.index ?? 0) >= item.index).slice(-MAX_BUSY);
		const busy = served.flatMap(call => call.other ?? []);
		const row = { item, top, height: heightOf(item, room), busy };

		if (item.event.kind === "call")
			served.push(item);
		top += row.height;
		return row;
	});
}

/** @type {(view: View, process: Process, x: number) => HTMLElement} */
function drawLane(view, process, x) {
	const uid = process.uid === undefined ? "" : `, uid ${process.uid}`;
	const lane = button("lane", () => view.showLane(process, "nothing"), element("b", "", process.name),
		element("small", "", `pid ${process.pid}${uid}`));

	lane.title = `${process.name}: hide this lane`;
	lane.style.left = `${x}px`;
	return lane;
}

/** @type {(view: View) => Layout} */
function layOut(view) {
	const room = byId("diagram").clientWidth;
	const rows = layOutRows(view, room);
	const present = new Set(rows.flatMap(({ item }) => BANDS.has(item.event.kind) ? [] :
		[item.process, ARROWS.has(item.event.kind) ? item.other : undefined]));
	const processes = [...view.domain.processes.values()].filter(process => present.has(process));
	const last = rows[rows.length - 1];
	const gap = Math.floor(Math.min(Math.max((room - GUTTER) / processes.length, MIN_LANE), MAX_LANE));
	const first = GUTTER + (gap >> 1);
	const width = Math.max(room, GUTTER + gap * processes.length);
	const lanes = new Map(processes.map((process, place) => [process, first + place * gap]));

	byId("diagram").style.setProperty("--lane", `${gap}px`);
	byId("diagram").style.setProperty("--first", `${first}px`);
	byId("diagram").style.setProperty("--last", `${first + gap * (processes.length - 1)}px`);
	byId("rows").style.height = `${last ? last.top + last.height + 8 : 0}px`;
	byId("rows").style.width = byId("lanes").style.width = `${width}px`;
	byId("lanes").replaceChildren(...[...lanes].map(([process, x]) => drawLane(view, process, x)));
	return { rows, lanes, width, room };
}

/**
 * @param {HTMLElement} part
 * @param {number} left
 * @param {number} [width]
 * @returns {HTMLElement}
 */
function place(part, left, width) {
	part.style.left = `${left}px`;
	if (width !== undefined)
		part.style.width = `${width}px`;
	return part;
}

/**
 * Starts a label at `left` if it is likely to fit there, and otherwise ends it at `right`.
 * @type {(label: HTMLElement, layout: Layout, left: number, right: number) => HTMLElement}
 */
function placeLabel(label, layout, left, right) {
	const after = layout.width - left - 12, before = right - GUTTER - 12;
	const needed = (label.textContent ?? "").length * CHARACTER_WIDTH + label.childElementCount * 20;

	if (after >= before || after >= needed) {
		label.style.maxWidth = `${after}px`;
		return place(label, left + 10);
	}
	label.style.maxWidth = `${before}px`;
	label.style.right = `${layout.width - right + 10}px`;
	return label;
}

/** @type {(view: View, item: Item) => HTMLElement} */
function drawLabel(view, item) {
	const { kind, text, duration } = item.event;
	const chips = (/** @type {Token[]} */ tokens) =>
		tokens.slice(0, MAX_CHIPS).map(token => chip(view, token, item));

	if (kind === "reply")
		return element("div", "label", duration ? formatDuration(duration) : "reply",
			...chips(item.carried));
	if (kind === "call" || kind === "post")
		return element("div", "label", methodOf(item) ?? text, ...chips(item.carried));
	if (kind === "made" || kind === "dropped")
		return element("div", "label", kind, ...chips(item.tokens));
	return element("div", "label", text);
}

/** @type {(view: View, layout: Layout, item: Item) => HTMLElement[]} */
function drawItem(view, layout, item) {
	const { kind } = item.event;
	const from = layout.lanes.get(item.process) ?? GUTTER;
	const to = ARROWS.has(kind) && item.other ? layout.lanes.get(item.other) ?? from : from;
	const left = Math.min(from, to), right = Math.max(from, to);

	if (BANDS.has(kind))
		return [placeLabel(drawLabel(view, item), layout, GUTTER - 6, 0)];
	if (kind === "refusal") {
		const [verdict, ...rest] = explain(item, layout.room);

		return [place(element("pre", "explanation", element("b", "", verdict), `\n${rest.join("\n")}`),
			GUTTER, layout.room - GUTTER - 12)];
	}
	return [
		from === to ? place(element("div", "dot"), from) :
			place(element("div", to < from ? "arrow left" : "arrow"), left, right - left),
		placeLabel(drawLabel(view, item), layout, left, right),
	];
}

/** @type {(view: View, layout: Layout, row: Row) => HTMLElement} */
function drawRow(view, layout, { item, top, height, busy }) {
	const bars = busy.flatMap(process => layout.lanes.get(process) ?? [])
		.map(x => place(element("div", "busy"), x));
	const row = element("div", `row ${item.event.kind}`, timeOf(item), ...bars,
		...drawItem(view, layout, item));

	row.classList.toggle("selected", item === view.selected);
	row.title = `${item.process.name}: ${item.event.text}`;
	row.style.top = `${top}px`;
	row.style.height = `${height}px`;
	row.addEventListener("click", () => view.select(item));
	return row;
}

/**
 * Draws the rows in sight, and returns the last of their events.
 * @type {(view: View, layout: Layout) => Item | undefined}
 */
function drawRows(view, layout) {
	const { scrollTop, clientHeight } = byId("diagram");
	const rowAt = (/** @type {number} */ y) =>
		Math.max(findLast(layout.rows.length, i => layout.rows[i].top > y), 0);

	byId("rows").replaceChildren(...layout.rows
		.slice(rowAt(scrollTop - clientHeight / 2), rowAt(scrollTop + clientHeight * 1.5) + 1)
		.map(row => drawRow(view, layout, row)));
	return layout.rows[rowAt(scrollTop + clientHeight - HEADER_HEIGHT)]?.item;
}

/** @type {(layout: Layout, item: Item) => number} */
function placeOfRow(layout, item) {
	return findLast(layout.rows.length, i => layout.rows[i].item.index > item.index);
}

/**
 * Scrolls to an event, unless it is in sight.
 * @type {(layout: Layout, item: Item) => void}
 */
function reveal(layout, item) {
	const diagram = byId("diagram"), room = diagram.clientHeight - HEADER_HEIGHT;
	const row = layout.rows[placeOfRow(layout, item)];

	if (row && (row.top < diagram.scrollTop || row.top + row.height > diagram.scrollTop + room))
		diagram.scrollTop = row.top + row.height - room * 0.8;
}
