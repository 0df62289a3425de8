/* Times the kernels, or with the arguments P and DEGREE the ring's operations. Prints lines
 * NAME VALUE UNIT, each the best of repeated runs. */
#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "factor/power_table.h"
#include "ring/prime/prime.h"

typedef struct {
    fqf_heap *heap;
    const fqf_kernels *kernels;
    const char *prime;
    slong degree;
    fqf_ring *ring;
    fqf_random random;
    fqf_poly f, a, b, r;
    fqf_modulus modulus;
    fqf_costs costs;
    double *data;
    slong width;
    fqf_matrix matrix;
    fqf_poly *vectors, *results;
} bench;

enum { PEAK_ROUNDS = 100000, PEAK_CHAINS = 12, MATRIX_ROWS = 512, MATRIX_VECTORS = 36 };

static double best_seconds(void (*operation)(bench *), bench *self)
{
    double best = INFINITY;
    double start = fqf_clock();
    for (int runs = 0; runs < 3 || fqf_clock() - start < 0.3; runs++) {
        double before = fqf_clock();
        operation(self);
        best = fmin(best, fqf_clock() - before);
    }
    return best;
}

static void start_ring(bench *self, const char *prime, slong degree)
{
    fqf_field field = {.k = 1};
    fmpz_init(field.p);
    if (fmpz_set_str(field.p, prime, 10) != 0 || !fmpz_is_probabprime(field.p) || degree < 1) {
        (void)fprintf(stderr, "usage: bench_kernels [PRIME DEGREE]\n");
        exit(2);
    }
    self->ring = fqf_ring_create(self->heap, &field, self->kernels);
    fqf_field_clear(&field);
    fqf_poly_set_monomial(self->ring, &self->f, degree);
    fqf_poly_random(self->ring, &self->a, degree, &self->random);
    fqf_poly_add(self->ring, &self->f, &self->f, &self->a);
    fqf_poly_random(self->ring, &self->a, degree, &self->random);
    fqf_poly_random(self->ring, &self->b, degree, &self->random);
}

static void mulmod(bench *self)
{
    fqf_mod_mul(&self->modulus, &self->r, &self->a, &self->b);
}

static void gcd(bench *self)
{
    fqf_poly_gcd(self->ring, &self->r, &self->f, &self->a);
}

/* With the making of its table. */
static void compose(bench *self)
{
    fqf_poly_set(self->ring, &self->r, &self->a);
    fqf_compose_once(&self->modulus, &self->costs, &self->r, &self->b);
}

static fqf_status time_ring(void *argument)
{
    bench *self = argument;
    start_ring(self, self->prime, self->degree);
    fqf_modulus_init(&self->modulus, self->ring, &self->f);
    self->costs = fqf_costs_of(&self->modulus, SIZE_MAX);
    printf("mulmod %.6g ms\n", 1e3 * best_seconds(mulmod, self));
    printf("gcd %.6g ms\n", 1e3 * best_seconds(gcd, self));
    printf("compose %.6g ms\n", 1e3 * best_seconds(compose, self));
    return FQF_OK;
}

/* The time does not depend on the values, and zeros stay within every bound. */
static void transform_both_ways(bench *self)
{
    const fqf_transform_prime *prime = &fqf_prime_of(self->ring)->channels[0].kernel;
    self->kernels->transform->forward(prime, self->data,
                                      (fqf_transform_size){1, self->width, false}, self->width);
    self->kernels->transform->inverse(prime, self->data,
                                      (fqf_transform_size){1, self->width, false});
}

static void time_transforms(bench *self)
{
    fqf_prime_transform_basis(self->ring, 1);
    for (int bits = 11; bits <= 20; bits += 3) {
        self->width = WORD(1) << bits;
        fqf_prime_prepare_roots(self->ring, 1, self->width);
        self->data = fqf_alloc_zero(self->heap, (size_t)self->width, sizeof(double));
        double seconds = best_seconds(transform_both_ways, self);
        printf("butterfly_2^%d %.3f ns\n", bits, 1e9 * seconds / (double)(self->width * bits));
    }
}

#if defined(__x86_64__)
/* Independent chains of one instruction, on registers that hold zero. */
#define CHAINS(step)                                                                               \
    step("0") step("1") step("2") step("3") step("4") step("5") step("6") step("7") step("8")      \
        step("9") step("10") step("11")
#define PEAK_LOOP(step)                                                                            \
    __asm__ volatile("vzeroall\n1:\n" CHAINS(step) "dec %0\njnz 1b\nvzeroupper"                    \
                     : "+r"(rounds)                                                                \
                     :                                                                             \
                     : "cc", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7",       \
                       "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15")
#define FMA_512(n) "vfmadd231pd %%zmm14, %%zmm15, %%zmm" n "\n"
#define FMA_256(n) "vfmadd231pd %%ymm14, %%ymm15, %%ymm" n "\n"

static void fused_multiply_adds(bench *self)
{
    long rounds = PEAK_ROUNDS;
    if (self->kernels->lanes == 8) /* NOLINT(bugprone-branch-clone): the assembly differs */
        PEAK_LOOP(FMA_512);
    else
        PEAK_LOOP(FMA_256);
}
#endif

static void apply_matrix(bench *self)
{
    fqf_matrix_apply(self->ring, self->results, &self->matrix, self->vectors, MATRIX_VECTORS);
}

/* An instruction on small integers takes as many bytes of entries as an FMA does, so the share of
 * the peak compares instructions. The time includes the conversions. */
static void time_matrix(bench *self)
{
    fqf_ring *ring = self->ring;
    slong columns = self->a.length;
    self->matrix =
        (fqf_matrix){MATRIX_ROWS, columns,
                     fqf_alloc(self->heap, fqf_matrix_bytes(ring, MATRIX_ROWS, columns), 1)};
    const fqf_poly pair[2] = {self->a, self->b};
    for (slong row = 0; row < MATRIX_ROWS; row += 2)
        fqf_matrix_set_rows(ring, &self->matrix, row, pair, 2);
    self->vectors = fqf_polys_alloc(ring, MATRIX_VECTORS);
    self->results = fqf_polys_alloc(ring, MATRIX_VECTORS);
    for (slong i = 0; i < MATRIX_VECTORS; i++)
        fqf_poly_random(ring, self->vectors + i, MATRIX_ROWS, &self->random);
    double products = (double)(MATRIX_ROWS * columns * MATRIX_VECTORS);
    double rate = products / best_seconds(apply_matrix, self);
    double entry_bytes = (double)fqf_prime_matrix_entry_bytes(ring, MATRIX_ROWS);
    printf("matrix_60_bits %.1f G multiply-adds/s\n", rate / 1e9);
    printf("matrix_entry %.0f bytes\n", entry_bytes);
#if defined(__x86_64__)
    if (self->kernels->lanes > 1) {
        double peak = (double)PEAK_ROUNDS * PEAK_CHAINS * self->kernels->lanes /
                      best_seconds(fused_multiply_adds, self);
        printf("fma_peak %.1f G multiply-adds/s\n", peak / 1e9);
        printf("matrix_share_of_peak %.0f %% of the FMA instruction rate\n",
               100 * rate * entry_bytes / 8 / peak);
    }
#endif
}

static fqf_status time_kernels(void *argument)
{
    bench *self = argument;
    start_ring(self, "1152921504606846883", 16000);
    time_transforms(self);
    time_matrix(self);
    return FQF_OK;
}

int main(int argc, char **argv)
{
    bench self = {.heap = fqf_heap_create()};
    fqf_error error = {"not enough memory"};
    fqf_status status = self.heap ? fqf_kernels_select(&self.kernels, &error) : FQF_NO_RESOURCE;
    if (argc > 1) {
        self.prime = argv[1];
        self.degree = argc > 2 ? strtol(argv[2], NULL, 10) : 0;
    }
    if (status == FQF_OK)
        status = fqf_guard(self.heap, argc > 1 ? time_ring : time_kernels, &self, &error);
    if (status != FQF_OK)
        (void)fprintf(stderr, "bench_kernels: %s\n", error.message);
    fqf_ring_destroy(self.ring);
    fqf_heap_destroy(self.heap);
    return (int)status;
}
