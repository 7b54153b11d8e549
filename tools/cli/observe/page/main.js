// SPDX-License-Identifier: MIT
// Ties the controls to the view. The address keeps the domain, token and event that are on show.
"use strict";

/** @type {(id: string) => HTMLInputElement} */
function input(id) {
	return /** @type {HTMLInputElement} */ (byId(id));
}

/** @implements {View} */
class Page {
	/** @param {Domain[]} domains */
	constructor(domains) {
		this.domains = domains;
		this.domain = domains.find(domain => domain.messages.size) ?? domains[0];
		/** @type {Item | undefined} */
		this.selected = undefined;
		/** @type {Token | undefined} */
		this.picked = undefined;
		this.search = "";
		this.replies = true;
		this.details = false;
		/** @type {Layout} */
		this.layout = { rows: [], lanes: new Map(), width: 0, room: 0 };
	}

	/** @param {Item} item */
	select(item) {
		this.selected = item;
		this.draw();
	}

	/** @param {Token} [token] */
	pick(token) {
		this.picked = token;
		if (token && this.selected && !this.selected.tokens.includes(token))
			this.selected = undefined;
		this.draw();
	}

	/**
	 * @param {Process} process
	 * @param {Process["shows"]} what
	 */
	showLane(process, what) {
		process.shows = what;
		this.selected = undefined;
		this.draw();
	}

	/** @param {number} rows */
	moveSelection(rows) {
		const from = this.selected ? placeOfRow(this.layout, this.selected) : -1;
		const row = this.layout.rows[from + rows];

		if (row)
			this.select(row.item);
	}

	selectNextRefusal() {
		const refusals = this.refusals();
		const next = refusals.find(item => item.index > (this.selected?.index ?? -1)) ?? refusals[0];

		if (next)
			this.select(next);
	}

	/** The explained refusals, or where nobody explains them, the driver's own. */
	refusals() {
		const of = (/** @type {Kind} */ kind) =>
			this.domain.items.filter(item => item.event.kind === kind);
		const explained = of("refusal");

		return explained.length ? explained : of("refused");
	}

	drawHeader() {
		const hidden = [...this.domain.processes.values()].filter(process => process.shows !== "all");
		const refusals = this.refusals().length;

		input("domain").value = String(this.domains.indexOf(this.domain));
		input("next-refusal").disabled = !refusals;
		byId("hidden-lanes").replaceChildren(...hidden.map(process =>
			button("", () => this.showLane(process, "all"), `Show all of ${process.name}`)));
		byId("summary").textContent =
			`${count(this.domain.items.length, "event")}, ${count(refusals, "refusal")}`;
	}

	drawSight() {
		const last = drawRows(this, this.layout);

		drawState(this, this.selected ?? last);
	}

	draw() {
		this.search = input("search").value.toLowerCase();
		this.replies = input("replies").checked;
		this.details = input("details").checked;
		this.drawHeader();
		this.layout = layOut(this);
		if (this.selected)
			reveal(this.layout, this.selected);
		this.drawSight();
		drawLife(this);
		drawTokens(this);
		this.writeAddress();
	}

	writeAddress() {
		const address = new URLSearchParams({ domain: String(this.domains.indexOf(this.domain) + 1) });

		if (this.picked)
			address.set("token", this.picked.id);
		if (this.selected)
			address.set("event", String(this.selected.index));
		history.replaceState(null, "", `#${address}`);
	}

	/** @param {string} hash */
	visit(hash) {
		const address = new URLSearchParams(hash.replace(/^#/, ""));

		this.domain = this.domains[Number(address.get("domain")) - 1] ?? this.domain;
		this.picked = this.domain.tokens.get(address.get("token") ?? "");
		this.selected = address.has("refusal") ? this.refusals()[Number(address.get("refusal")) - 1] :
			this.domain.items[Number(address.get("event") ?? NaN)];
		byId("diagram").scrollTop = 0;
		this.draw();
		// A scenario opens at its first step, past the start of the daemons.
		if (!this.selected && !this.picked) {
			byId("diagram").scrollTop =
				this.layout.rows.find(row => row.item.event.kind === "step")?.top ?? 0;
			this.drawSight();
		}
	}
}

/** @type {(page: Page, press: KeyboardEvent) => void} */
function handleKey(page, press) {
	if (press.key === "ArrowDown" || press.key === "ArrowUp") {
		press.preventDefault();
		page.moveSelection(press.key === "ArrowDown" ? 1 : -1);
	} else if (press.key === "Escape") {
		page.selected = undefined;
		page.pick();
	}
}

/** @type {(trace: Trace) => void} */
function start(trace) {
	const domains = buildDomains(trace);

	if (trace.lost)
		byId("lost").textContent = `${count(trace.lost, "event")} lost`;
	if (!domains.length) {
		byId("moment").textContent = "Nothing was traced.";
		return;
	}
	const page = new Page(domains);

	byId("domain").append(...domains.map((domain, place) => new Option(domain.title, String(place))));
	byId("domain").addEventListener("change",
		() => page.visit(`domain=${Number(input("domain").value) + 1}`));
	for (const id of ["search", "replies", "details"])
		byId(id).addEventListener("input", () => page.draw());
	byId("next-refusal").addEventListener("click", () => page.selectNextRefusal());
	byId("diagram").addEventListener("scroll", () => page.drawSight());
	byId("diagram").addEventListener("keydown", press => handleKey(page, press));
	addEventListener("resize", () => page.draw());
	addEventListener("hashchange", () => page.visit(location.hash));
	page.visit(location.hash);
}

start(JSON.parse(byId("trace").textContent ?? ""));
