/* Time in milliseconds, and waiting for it. */
#ifndef SERVER_BASE_CLOCK_H
#define SERVER_BASE_CLOCK_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* Never jumps, and starts anywhere. */
int64_t clock_steady_us(void);
int64_t clock_steady_ms(void);
/* The processor time that the calling thread has used. */
int64_t clock_thread_us(void);
/* Since 1970. */
int64_t clock_wall_ms(void);

void clock_sleep_ms(int64_t ms);

/* pthread_cond_wait until a time of clock_steady_ms. False if that time came. */
bool clock_wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, int64_t deadline);

#endif
