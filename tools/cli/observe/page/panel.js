// SPDX-License-Identifier: MIT
// The side panel: one moment, with the tasks and windows as they stood, and one token's life.
"use strict";

/** @type {Set<Kind>} */
const ECHOES = new Set(["receive", "return", "reply", "done"]);

/** @type {(view: View, moment: Item) => void} */
function drawMoment(view, moment) {
	const { kind, text } = moment.event;
	// The diagram has a refusal's explanation in full.
	const rows = kind === "refusal" ? undefined : moment.event.rows;
	const heading = element("h2", "", "At ", timeOf(moment), " s ",
		element("small", "", view.selected ? `in ${moment.process.name}` : "the last row in sight"));

	byId("moment").replaceChildren(heading);
	if (view.selected)
		byId("moment").append(
			rows ? element("pre", "", rows.map(row => row.join("\t")).join("\n")) :
				element("p", "", text),
			...moment.tokens.map(token => chip(view, token, moment)));
}

/** @type {(view: View, token: Token, item: Item) => HTMLElement} */
function drawLifeEvent(view, token, item) {
	const during = item.request && methodOf(item.request);
	const words = item.event.text.replace(`token ${token.id} "${token.name}"`, "it");
	const line = element("li", item.event.kind, timeOf(item), element("b", "", item.process.name),
		` ${words}`, element("small", "", during ? ` in ${during}` : ""));

	line.classList.toggle("selected", item === view.selected);
	line.addEventListener("click", () => view.select(item));
	return line;
}

/**
 * A token that is called often keeps its start and its end in the list.
 * @type {(view: View, token: Token) => HTMLElement}
 */
function drawLifeList(view, token) {
	const life = token.life.filter(item => !ECHOES.has(item.event.kind));
	const skipped = life.length > MAX_LISTED ? life.splice(MAX_LISTED / 2, life.length - MAX_LISTED) : [];
	const lines = life.map(item => drawLifeEvent(view, token, item));

	if (skipped.length)
		lines.splice(MAX_LISTED / 2, 0,
			element("li", "", `… ${count(skipped.length, "more event")}, in the diagram …`));
	return element("ol", "", ...lines);
}

/** @type {(view: View) => void} */
function drawLife(view) {
	const section = byId("life"), token = view.picked;
	const scrolled = section.querySelector("ol")?.scrollTop ?? 0;

	section.replaceChildren();
	if (!token)
		return;
	const list = drawLifeList(view, token);

	section.append(element("h2", "", button("", () => view.pick(), "Show all"), "Life of",
		chip(view, token)), list);
	list.scrollTop = scrolled;
}

/** @type {(view: View, moment: Item, fields: string[]) => HTMLElement} */
function drawActivity(view, moment, [, id = "", component = "", state = "", visible]) {
	const token = view.domain.tokens.get(id);
	const card = element("div", "card", element("small", "", state),
		token?.name === component ? chip(view, token, moment) : component);

	card.classList.toggle("covered", visible !== "1");
	card.classList.toggle("front", state === "RESUMED");
	return card;
}

/** @type {(view: View, moment: Item, fields: string[]) => HTMLElement} */
function drawWindow(view, moment, [, client = "", key = "", title = "", type = "", owner = "", visible, focused]) {
	const tokens = [...new Set([client, key])].flatMap(id => view.domain.tokens.get(id) ?? []);
	const card = element("div", "card", element("b", "", title),
		element("div", "about", [type, owner, ...focused === "1" ? ["focused"] : []].join(", ")),
		element("div", "", ...tokens.map(token => chip(view, token, moment))));

	card.classList.toggle("covered", visible !== "1");
	card.classList.toggle("front", focused === "1");
	return card;
}

/**
 * A note lists things from the bottom up, and they are drawn with the top first.
 * @type {(view: View, moment: Item, snapshot: Item) => HTMLElement}
 */
function drawStacks(view, moment, snapshot) {
	const displays = element("div", "");
	let stack = element("div", ""), task = element("div", "");

	for (const fields of snapshot.event.rows ?? []) {
		const [row, id = "", affinity = ""] = fields;

		if (row === "display") {
			stack = element("div", "");
			displays.append(element("h3", "", `Display ${id}, top first`), stack);
		} else if (row === "task") {
			task = element("div", "");
			stack.prepend(element("div", "task", element("small", "", `Task ${id} ${affinity}`), task));
		} else if (row === "activity") {
			task.prepend(drawActivity(view, moment, fields));
		} else if (row === "window") {
			stack.prepend(drawWindow(view, moment, fields));
		}
	}
	return displays;
}

/** @type {(view: View, moment: Item, kind: "tasks" | "windows", title: string) => void} */
function drawSnapshots(view, moment, kind, title) {
	byId(kind).replaceChildren(...snapshotsAt(view.domain, kind, moment).flatMap(snapshot => [
		element("h2", "", `${title} `, element("small", "",
			`as told by ${snapshot.process.name}, uid ${snapshot.event.uid}`)),
		drawStacks(view, moment, snapshot),
	]));
}

/** @type {(view: View, moment?: Item) => void} */
function drawState(view, moment) {
	if (!moment) {
		byId("moment").replaceChildren("No event matches.");
		byId("tasks").replaceChildren();
		byId("windows").replaceChildren();
		return;
	}
	drawMoment(view, moment);
	drawSnapshots(view, moment, "tasks", "Tasks");
	drawSnapshots(view, moment, "windows", "Windows");
}

/** @type {(view: View) => void} */
function drawTokens(view) {
	const tokens = [...view.domain.tokens.values()]
		.filter(token => `${token.id} ${token.name}`.toLowerCase().includes(view.search));
	const rest = tokens.length - MAX_LISTED;

	byId("tokens").replaceChildren(
		element("h2", "", count(tokens.length, "token"), element("small", "", " pick one to see its life")),
		...tokens.slice(0, MAX_LISTED).map(token => chip(view, token)),
		rest > 0 ? element("p", "", `and ${rest} more; search to find them`) : "");
}
