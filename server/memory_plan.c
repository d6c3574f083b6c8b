/* Sums are doubles, since a flag may be near 2^50 and there may be thousands of workers. */
#include "server/memory_plan.h"

#include <math.h>

#define MIB ((double)(1 << 20))
#define USUAL_BODY (512 * MIB)
#define USUAL_UPLOADS (1024 * MIB)
#define USUAL_REPLIES (512 * MIB)
#define USUAL_READING (1024 * MIB)
#define USUAL_JOB (1024 * MIB)
#define LEAST_JOB (64 * MIB) /* below this, fewer workers are better */

enum { USUAL_CONNECTIONS = 4096, FEWEST_CONNECTIONS = 64 };
/* A connection holds a head and a small body or answer. Two uploads are read and two verified at a
 * time. */
enum { BYTES_A_CONNECTION = 104 << 10, READERS = 4 };

/* For the program, the store's connections, and the inputs and results of the jobs in hand. */
static double reserve(const config *config) {
  return 32 * MIB + ceil((double)config->container_memory / 8);
}

/* Limits that are not set yet count as 0. */
static double for_requests(const config *config) {
  if (config->role != ROLE_SERVE) {
    return 0;
  }
  return (double)config->upload_memory + (double)config->reply_memory +
         READERS * ((double)config->max_text + (double)config->read_memory) +
         BYTES_A_CONNECTION * (double)config->max_connections;
}

double memory_plan_total(const config *config) {
  return reserve(config) + for_requests(config) +
         (double)config->workers * (double)config->job_memory;
}

/* What is left beside `taken`. If that is next to nothing the plan cannot fit anyway, and the other
 * limits still get enough to be of use. */
static double room_beside(const config *config, double taken) {
  double limit = (double)config->container_memory;
  return limit > 0 ? fmax(limit - taken, limit / 16) : INFINITY;
}

static void fill(int64_t *limit, double bytes) {
  if (*limit == 0) {
    *limit = (int64_t)fmax(bytes, 1);
  }
}

/* Gives the open limits of requests a share of their usual values. A body of a size that the
 * operator has allowed must fit. */
static void fill_requests(config *config, double share) {
  double body = (double)config->max_body;
  fill(&config->upload_memory, body + share * fmax(USUAL_UPLOADS - body, 0));
  fill(&config->max_body, share * USUAL_BODY);
  fill(&config->max_text, (double)config->max_body);
  fill(&config->reply_memory, share * USUAL_REPLIES);
  fill(&config->read_memory, share * USUAL_READING);
}

static double for_requests_at(config trial, double share) {
  fill_requests(&trial, share);
  return for_requests(&trial);
}

static void lower_workers(config *config) {
  double room = room_beside(config, reserve(config) + for_requests(config));
  double for_jobs = config->role == ROLE_SERVE ? room / 2 : room;
  double each = config->job_memory > 0 ? (double)config->job_memory : LEAST_JOB;
  config->workers = (int64_t)fmin((double)config->workers, fmax(for_jobs / each, 1));
}

void memory_plan_service(config *config, bool workers_given) {
  double connections = room_beside(config, 0) / 8 / BYTES_A_CONNECTION;
  fill(&config->max_connections, fmin(fmax(connections, FEWEST_CONNECTIONS), USUAL_CONNECTIONS));
  if (!workers_given) {
    lower_workers(config);
  }
  double workers = (double)config->workers, least = for_requests_at(*config, 0);
  double room = room_beside(config, reserve(config) + least + workers * (double)config->job_memory);
  /* Jobs and requests may each have half of the room, and what the other does not want. */
  double requests_want = for_requests_at(*config, 1) - least;
  double jobs_want = config->job_memory == 0 ? workers * USUAL_JOB : 0;
  double for_jobs = fmin(jobs_want, fmax(room / 2, room - requests_want));
  fill(&config->job_memory, workers > 0 ? for_jobs / workers : USUAL_JOB);
  fill_requests(config, room - for_jobs < requests_want ? (room - for_jobs) / requests_want : 1);
}

void memory_plan_command(config *config) {
  double room = room_beside(config, 0);
  fill(&config->max_text, fmin(USUAL_BODY, room / 4));
  fill(&config->read_memory, fmin(USUAL_READING, room / 2));
}
