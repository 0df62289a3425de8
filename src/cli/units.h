/* Times and sizes as the program prints them. */
#ifndef FQF_CLI_UNITS_H
#define FQF_CLI_UNITS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    char text[48];
} fqf_time_text;

/* Such as "42 s", "7 min 05 s" or "3 h 20 min". */
fqf_time_text fqf_duration_of(double seconds);
/* Of seconds since 1970, as "2026-03-01T07:30:00Z". */
fqf_time_text fqf_date_of(int64_t seconds);

static inline size_t fqf_mebibytes_above(size_t bytes)
{
    return (bytes + (1 << 20) - 1) >> 20;
}

#endif
