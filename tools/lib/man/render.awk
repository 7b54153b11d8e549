# SPDX-License-Identifier: MIT
#
# usage: awk -v topic=NAME -v release=VERSION [-v umbrella=NAME] [-v overview=PAGE] \
#            -f render.awk HEADER
#
# Makes a manual page of a public header, so that the two cannot differ. The opening comment becomes
# the description, and each later block an entry: its declarations, then its comment. A program
# includes the umbrella header, and the overview is the library's first page.

function escape(text) {
	gsub(/\\/, "\\e", text)
	gsub(/-/, "\\-", text)
	return "\\&" text "\n"
}

function code(text,    tab) {
	while ((tab = index(text, "\t")))
		text = substr(text, 1, tab - 1) substr("        ", (tab - 1) % 8 + 1) substr(text, tab + 1)
	return escape(text)
}

function prose(text,    out) {
	if (text == "")
		return ".sp\n"
	if (text ~ /^\t/)
		return ".EX\n" code("    " substr(text, 2)) ".EE\n"
	text = escape(text)
	while (match(text, /@[a-z_]+/)) {
		out = out substr(text, 1, RSTART - 1) "\\fI" substr(text, RSTART + 1, RLENGTH - 1) "\\fP"
		text = substr(text, RSTART + RLENGTH)
	}
	return out text
}

function end_block() {
	if (declarations != "")
		entries = entries ".PP\n.EX\n" declarations ".EE\n"
	if (declarations != "" && comment != "")
		entries = entries ".RS 4\n" comment ".RE\n"
	else if (description == "")
		description = comment
	else if (declarations == "" && comment != "")
		entries = entries (comment ~ /\./ ? ".PP\n" : ".SS\n") comment
	declarations = comment = ""
}

NR == 1 || /^#(include|endif)|TESSERA_(BEGIN|END)_DECLS/ { next }
/^#ifndef/ { end_block(); getline; next }
/^\{/ { while ($0 !~ /^\}/) getline; next }
/^$/ { end_block(); next }
/^\/\*$|^ \*\/$/ { next }

/^\/\* |^ \*/ {
	sub(/^[\/ ]\* ?/, "")
	sub(/ \*\/$/, "")
	comment = comment prose($0)
	next
}

{
	if (is_inline) {
		while (sub(/\t/, "        "))
			;
		$0 = substr($0, length("static inline ") + 1)
	}
	if (sub(/^static inline /, "") || is_inline)
		is_inline = !sub(/\)$/, ");")
	if (/^[a-z]/ && !/^typedef/ && match($0, /tessera_[a-z0-9_]+\(/))
		names = names ", " substr($0, RSTART, RLENGTH - 1)
	declarations = declarations code($0)
}

END {
	end_block()
	printf ".TH LIBTESSERA\\-%s 3 \"\" \"Tessera %s\" \"libtessera\"\n", toupper(topic), release
	printf ".nr HY 0\n.nh\n.ad l\n"
	printf ".SH NAME\nlibtessera\\-%s%s \\- the header tessera/%s.h\n", topic, names, topic
	printf ".SH SYNOPSIS\n.B #include <tessera/%s.h>\n", umbrella ? umbrella : "tessera"
	printf ".SH DESCRIPTION\n%s.SH DECLARATIONS\n%s", description, entries
	printf ".SH SEE ALSO\n.BR %s (3)\n", overview ? overview : "libtessera"
}
