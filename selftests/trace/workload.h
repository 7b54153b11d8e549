/* SPDX-License-Identifier: MIT */
/*
 * A workload whose every event is known. A shopper asks a shop for prices, rings its bell, and gets
 * two tickets, one with a hostile name. It asks one price of that ticket and enters with it, which
 * puts a window in the table. The shop then drops both, and the shopper tries twice more: with the dead ticket and with
 * none. It gives up the plain ticket, keeps the other, and cancels a call that the shop sits on.
 *
 *	workload [--here] [--prices N] [--linger | --freeze | --hang | --stop-parent]
 *
 * It runs in a new domain, unless --here, and prints the line "shop PID shopper PID ticket ID".
 *
 * --linger       leaves a process behind that keeps the shopper's peer, and prints "keeper PID"
 * --freeze       prints its line with the last call still in flight, and waits to be killed
 * --hang         ends by stopping the shop, ringing once more and killing it
 * --stop-parent  keeps its parent, the tracer, stopped while it works
 */
#ifndef SELFTESTS_TRACE_WORKLOAD_H
#define SELFTESTS_TRACE_WORKLOAD_H

#define WORKLOAD "\"$TESSERA_BUILD\"/selftests/trace/workload"

#define N_PRICES	    25
#define N_RINGS		    7
#define N_OTHER_CALLS	    8 /* two tickets, three entries, closing time, the stall and the goodbye */
#define N_CALLS		    (N_PRICES + N_OTHER_CALLS)
#define N_ENTRIES_REFUSED   2
#define N_LONG_NOTE_WINDOWS 40

/* A script, an escape code, a line break, a quote, a stray byte and a right-to-left mark. */
#define HOSTILE		   "</script><script>alert(1)</script><!--\033[2J\n\"\xff\xe2\x80\xae"
#define HOSTILE_SHOWN	   "</script><script>alert(1)</script><!--\\x1b[2J\\n\"\\xff\\u202e"
#define HOSTILE_COMM	   "<b>\033[31mshopper"
#define HOSTILE_COMM_SHOWN "<b>\\x1b[31mshopper"

#endif
