// SPDX-License-Identifier: MIT
// Turns the list of events into domains with their processes, tokens and joined messages.
"use strict";

/**
 * @typedef {"open" | "reset" | "close" | "made" | "given" | "shown" | "revoked" | "dropped" |
 *	"released" | "call" | "post" | "receive" | "reply" | "done" | "return" | "failed" |
 *	"notice" | "error" | "table" | "refused" | "refusal" | "case" | "step" | "tasks" |
 *	"windows" | "note" | "lost" | "other"} Kind
 *
 * @typedef {object} TraceEvent As page.c writes it; what is zero or empty is left out.
 * @property {Kind} kind
 * @property {number} time nanoseconds since the first event
 * @property {number} domain
 * @property {number} pid
 * @property {number} uid
 * @property {string} process
 * @property {string} text
 * @property {number} [other] the pid at the other end
 * @property {string} [otherProcess]
 * @property {string} [message]
 * @property {string} [token]
 * @property {string} [name] of the token
 * @property {string} [carrier] the token that a window named
 * @property {string} [method]
 * @property {number} [duration] nanoseconds since the call
 * @property {string[][]} [rows] the lines of a note, split at tabs
 *
 * @typedef {object} Trace
 * @property {TraceEvent[]} events
 * @property {number} lost
 *
 * @typedef {object} Process
 * @property {number} pid
 * @property {number} [uid]
 * @property {string} name
 * @property {"all" | "deeds" | "nothing"} shows deeds are the calls that led to a new token
 * @property {Item} [serving] the call that it last received
 *
 * @typedef {object} Token
 * @property {string} id
 * @property {string} name
 * @property {Item[]} life
 * @property {number} end the index of the event that ended it
 *
 * @typedef {object} Item An event with what later events say about it.
 * @property {number} index
 * @property {TraceEvent} event
 * @property {Process} process
 * @property {Process} [other]
 * @property {Token[]} tokens all that it concerns
 * @property {Token[]} carried those that travel with a message
 * @property {Item} [request] the call or post that this belongs to
 * @property {Item} [result] a call's reply or failure
 * @property {boolean} [isDeed]
 *
 * @typedef {object} Domain
 * @property {string} title
 * @property {Item[]} items
 * @property {Map<number, Process>} processes
 * @property {Map<string, Token>} tokens
 * @property {Map<string, Item>} messages the latest arrow of each message
 * @property {Map<string, Item[]>} snapshots by kind and writer, since any peer can write one
 */

/** @type {(domain: Domain, pid: number, name: string) => Process} */
function findProcess(domain, pid, name) {
	const process = domain.processes.get(pid) ?? { pid, name, shows: "all" };

	domain.processes.set(pid, process);
	return process;
}

/** @type {(domain: Domain, id: string, name?: string) => Token} */
function findToken(domain, id, name = "") {
	const token = domain.tokens.get(id) ?? { id, name, life: [], end: Infinity };

	if (name.length > token.name.length)
		token.name = name;
	domain.tokens.set(id, token);
	return token;
}

/** @type {(item: Item, token: Token) => void} */
function involve(item, token) {
	if (item.tokens.includes(token))
		return;
	item.tokens.push(token);
	token.life.push(item);
}

/** @type {(domain: Domain, item: Item, message: string) => void} */
function joinMessage(domain, item, message) {
	const { kind, method } = item.event;
	const arrow = domain.messages.get(message);
	const request = arrow?.request ?? arrow;

	if (kind === "call" || kind === "post" || kind === "reply")
		domain.messages.set(message, item);
	if (!arrow || !request)
		return;
	item.request = request;
	request.event.method ??= method;
	if (kind === "receive") {
		request.other = item.process;
		item.process.serving = request.event.kind === "call" ? request : undefined;
	} else if (kind === "reply" || kind === "failed") {
		request.result ??= item;
	} else if ((kind === "given" || kind === "shown") && item.tokens.length) {
		arrow.carried.push(item.tokens[0]);
		arrow.tokens.push(item.tokens[0]);
	}
}

/** @type {(domain: Domain, item: Item) => void} */
function keepSnapshot(domain, item) {
	const key = JSON.stringify([item.event.kind, item.event.uid, item.event.process]);
	const series = domain.snapshots.get(key) ?? [];

	series.push(item);
	domain.snapshots.set(key, series);
}

/** @type {(domain: Domain, event: TraceEvent) => void} */
function addEvent(domain, event) {
	const process = findProcess(domain, event.pid, event.process);
	/** @type {Item} */
	const item = { index: domain.items.length, event, process, tokens: [], carried: [] };

	domain.items.push(item);
	process.name = event.process;
	process.uid = event.uid;
	if (event.other)
		item.other = findProcess(domain, event.other, event.otherProcess ?? "");
	if (event.token)
		involve(item, findToken(domain, event.token, event.name));
	if (event.carrier)
		involve(item, findToken(domain, event.carrier));
	if (event.message)
		joinMessage(domain, item, event.message);

	if (event.kind === "made" && process.serving && !process.serving.result)
		process.serving.isDeed = true;
	else if (event.kind === "dropped" && item.tokens.length)
		item.tokens[0].end = item.index;
	else if (event.kind === "case")
		domain.title = event.text;
	else if (event.kind === "tasks" || event.kind === "windows")
		keepSnapshot(domain, item);
	// The runner that directs a scenario mostly asks questions, which are no part of the story.
	else if (event.kind === "step")
		process.shows = "deeds";
}

/** @type {(trace: Trace) => Domain[]} */
function buildDomains(trace) {
	/** @type {Map<number, Domain>} */
	const domains = new Map();

	for (const event of trace.events) {
		const domain = domains.get(event.domain) ?? {
			title: `Domain ${domains.size + 1}`,
			items: [],
			processes: new Map(),
			tokens: new Map(),
			messages: new Map(),
			snapshots: new Map(),
		};

		domains.set(event.domain, domain);
		addEvent(domain, event);
	}
	return [...domains.values()];
}

/**
 * The place of the last of `count` things that is not `after` the point sought, or -1.
 * @type {(count: number, after: (place: number) => boolean) => number}
 */
function findLast(count, after) {
	let low = 0, high = count;

	while (low < high) {
		const middle = (low + high) >>> 1;

		if (after(middle))
			high = middle;
		else
			low = middle + 1;
	}
	return low - 1;
}

/**
 * What each writer had last said of the tasks or windows when `moment` happened.
 * @type {(domain: Domain, kind: Kind, moment: Item) => Item[]}
 */
function snapshotsAt(domain, kind, moment) {
	return [...domain.snapshots.values()].flatMap(series => {
		const place = findLast(series.length, i => series[i].index > moment.index);

		return place >= 0 && series[place].event.kind === kind ? [series[place]] : [];
	});
}
