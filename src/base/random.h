/* A seeded generator (SplitMix64) whose stream is the same on every platform and release. */
#ifndef FQF_BASE_RANDOM_H
#define FQF_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} fqf_random;

static inline uint64_t fqf_random_word(fqf_random *random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* Nearby seeds give unrelated streams. */
static inline fqf_random fqf_random_seeded(uint64_t seed)
{
    fqf_random random = {seed};
    random.state = fqf_random_word(&random);
    return random;
}

#endif
