/* SPDX-License-Identifier: GPL-2.0-only */
/* The live state as text, for /proc/PID/fdinfo and debugfs. */
#ifndef _TESSERA_REPORT_H
#define _TESSERA_REPORT_H

struct seq_file;
struct tessera_peer;

void tessera_report_peer(struct seq_file *seq, struct tessera_peer *peer);
void tessera_debugfs_init(void);
void tessera_debugfs_exit(void);

#endif /* _TESSERA_REPORT_H */
