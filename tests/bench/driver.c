/* The command line, input and clock of every peer's driver. */
#include "bench/driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"

static char *number;
static size_t number_capacity;
static double start;

const char *driver_next_number(void)
{
    ssize_t length = getline(&number, &number_capacity, stdin);
    if (length < 2 || number[length - 1] != '\n') {
        fputs("the problem is cut short; it needs one number a line\n", stderr);
        exit(2);
    }
    number[length - 1] = 0;
    return number;
}

void driver_start_clock(void)
{
    puts("started");
    fflush(stdout);
    start = fqf_clock();
}

void driver_stop_clock(void)
{
    printf("seconds %.6f\n", fqf_clock() - start);
    fflush(stdout);
}

void driver_report_factor(long degree, long multiplicity)
{
    printf("factor %ld %ld\n", degree, multiplicity);
}

void driver_time_kernels(void (*run)(void *operands, driver_kernel kernel), void *operands)
{
    const char *const names[KERNELS] = {"mulmod", "gcd", "compose"};
    const double seconds_each = 0.3;
    for (driver_kernel kernel = 0; kernel < KERNELS; kernel++) {
        double first = fqf_clock(), last = first, best = 0;
        while (last - first < seconds_each) {
            run(operands, kernel);
            double now = fqf_clock();
            if (best == 0 || now - last < best)
                best = now - last;
            last = now;
        }
        printf("%s %.6f ms\n", names[kernel], best * 1e3);
    }
}

int main(int argc, char **argv)
{
    const char *const jobs[] = {"factor", "roots", "kernels"};
    if (argc == 2 && strcmp(argv[1], "version") == 0) {
        peer_print_version();
        return 0;
    }
    for (driver_job job = 0; argc == 2 && job <= JOB_KERNELS; job++) {
        if (strcmp(argv[1], jobs[job]) != 0)
            continue;
        char *p = strdup(driver_next_number());
        long k = strtol(driver_next_number(), NULL, 10);
        long degree = strtol(driver_next_number(), NULL, 10);
        peer_solve(&(driver_problem){job, p, k, degree});
        free(p);
        return 0;
    }
    fprintf(stderr, "usage: %s version|factor|roots|kernels < PROBLEM\n", argv[0]);
    return 2;
}
