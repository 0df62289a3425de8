/* What the peers' drivers share. scripts/bench builds each with driver.c, and runs it as
 *
 *     DRIVER version
 *     DRIVER factor|roots|kernels < PROBLEM
 *
 * A problem is decimal numbers, one a line: p, k and the degree; if k > 1 the k + 1 coefficients of
 * the field's modulus; then k numbers for each coefficient of the polynomial f, lowest power first.
 * For `kernels`, two more polynomials a and b follow, each with one coefficient fewer. */
#ifndef FQF_BENCH_DRIVER_H
#define FQF_BENCH_DRIVER_H

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { JOB_FACTOR, JOB_ROOTS, JOB_KERNELS } driver_job;

typedef struct {
    driver_job job; /* JOB_KERNELS only if k = 1 */
    const char *p;
    long k, degree;
} driver_problem;

/* Each peer defines these two. */
void peer_print_version(void);
void peer_solve(const driver_problem *problem);

/* The next number of the problem, valid until the next call. */
const char *driver_next_number(void);

/* Only what lies between these is timed: not start-up, reading or printing. */
void driver_start_clock(void);
void driver_stop_clock(void);

/* A root counts as a factor of degree 1, and once whatever its multiplicity. */
void driver_report_factor(long degree, long multiplicity);

typedef enum { KERNEL_MULMOD, KERNEL_GCD, KERNEL_COMPOSE, KERNELS } driver_kernel;

/* Prints the best time of each kernel. They are a b mod f, gcd(f, a) and a(b) mod f, where f is
 * prepared beforehand and b is not. */
void driver_time_kernels(void (*run)(void *operands, driver_kernel kernel), void *operands);

#ifdef __cplusplus
}
#endif

#endif
