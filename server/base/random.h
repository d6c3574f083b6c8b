/* Randomness from the kernel. */
#ifndef SERVER_BASE_RANDOM_H
#define SERVER_BASE_RANDOM_H

#include "api/base/span.h"

#include <stdint.h>

enum { JOB_ID_SIZE = 27 };

/* To tell processes apart. */
uint64_t random_number(void);
/* 130 unguessable bits as letters and digits. False if the kernel gives none. */
bool random_job_id(char id[JOB_ID_SIZE]);
bool is_job_id(span text);

#endif
