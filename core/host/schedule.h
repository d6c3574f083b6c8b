/* Shares time and threads among the engines, and chooses the distortion that each decides. */
#ifndef CORE_HOST_SCHEDULE_H
#define CORE_HOST_SCHEDULE_H

#include "core/host/instance.h"

/* Returns when the budget has stopped. */
void host_schedule_run(host_instance *instance, meter *meter);

#endif
