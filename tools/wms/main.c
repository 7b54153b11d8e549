// SPDX-License-Identifier: MIT
#include "wms/wms.h"

/* wms_init() has ended the records that it has no use for, and WMS keeps no other handle. */
static bool is_record(void *context, const struct tessera_describe_args *handle)
{
	return (handle->state & TESSERA_STATE_OWN) && (handle->state & TESSERA_STATE_ROOT);
}

int main(void)
{
	static struct daemon daemon;
	static struct wms wms;

	daemon_start(&daemon, DAEMON_WMS, &wms_ops, &wms);
	daemon_sweep(&daemon, is_record);
	wms_init(&wms, &daemon);
	daemon_publish(&daemon, WMS_SERVICE_NAME, &wms_service, &wms);
	daemon_run(&daemon);
}
