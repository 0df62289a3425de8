/* Spectra over GF(p): one transform for each of a few primes. */
#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "ring/prime/prime.h"

enum { TERMS_AT_ONCE = 16, LEAST_SHARED_SIZE = 3 << 15, LEAST_BATCHED_WORK = 1 << 12 };

static fqf_transform_size size_with(slong points, bool negacyclic)
{
    const int twos = __builtin_ctzl((ulong)points);
    return (fqf_transform_size){points >> twos, WORD(1) << twos, negacyclic};
}

static fqf_transform_size size_of(const fqf_shape *shape)
{
    return size_with(fqf_prime_period(shape), shape->negacyclic);
}

static slong parts_of(const fqf_shape *shape)
{
    return fqf_transform_parts(size_of(shape).rows);
}

/* The main transform. */
static double *transform_of(const fqf_shape *shape, void *data, slong prime)
{
    return (double *)data + (prime + 1) * fqf_prime_stride(shape) - fqf_prime_period(shape);
}

static double *low_transform_of(const fqf_shape *shape, void *data, slong prime)
{
    return transform_of(shape, data, prime) - fqf_prime_low_points(shape);
}

/* One transform, forward or inverse, as its threads see it. */
typedef struct {
    const fqf_kernels *kernels;
    const fqf_prime_channel *channels;
    const fqf_prime_basis *basis;
    const fqf_shape *shape;
    void *data;
    char *scratch;
    size_t scratch_bytes;
    slong from, count; /* the coefficients converted */
    const fqf_word *input;
    fqf_word *output;
    const fqf_product_sum *sum;
} transform_job;

static transform_job start_job(fqf_ring *ring, const fqf_shape *shape, int threads)
{
    fqf_prime_basis *basis = fqf_prime_transform_basis(ring, fqf_prime_primes(shape));
    slong width = size_of(shape).width * (shape->negacyclic ? 2 : 1);
    if (fqf_prime_low_points(shape))
        width = fqf_max(width, size_with(fqf_prime_low_points(shape), false).width);
    fqf_prime_prepare_roots(ring, fqf_prime_primes(shape), width);
    size_t bytes = fqf_residue_scratch_bytes(&basis->residues);
    return (transform_job){.kernels = ring->kernels,
                           .channels = fqf_prime_of(ring)->channels,
                           .basis = basis,
                           .shape = shape,
                           .scratch = fqf_alloc(ring->heap, (size_t)threads, bytes),
                           .scratch_bytes = bytes};
}

/* Threads take whole primes, and share the transforms of those left over. That moves their data
 * between caches, which pays only when it does not fit in them anyway, and each thread has few. */
static fqf_range shared_primes(const fqf_shape *shape, fqf_thread thread)
{
    bool pays = shape->size >= LEAST_SHARED_SIZE && fqf_prime_primes(shape) < 4L * thread.count;
    slong left_over = pays ? fqf_prime_primes(shape) % thread.count : 0;
    return (fqf_range){fqf_prime_primes(shape) - left_over, fqf_prime_primes(shape)};
}

static slong work_of(const fqf_ring *ring, const fqf_shape *shape)
{
    return shape->size * fqf_prime_primes(shape) * (8 + ring->limbs) / 8;
}

static int threads_for(const fqf_ring *ring, const fqf_shape *shape)
{
    int threads = fqf_prime_threads(ring, work_of(ring, shape));
    return shape->size >= LEAST_SHARED_SIZE ? threads
                                            : (int)fqf_min(threads, fqf_prime_primes(shape));
}

/* The numbers are all below N, or else all go to the start of the short transform. */
static void split_share(const transform_job *job, int thread, fqf_range primes, fqf_range numbers)
{
    const slong period = fqf_prime_period(job->shape);
    if (numbers.end <= numbers.first || primes.end <= primes.first)
        return;
    fqf_residue_basis own = job->basis->residues;
    own.count = primes.end - primes.first;
    own.moduli += primes.first;
    own.powers += primes.first * own.digits;
    fqf_residues out = {numbers.first < period
                            ? transform_of(job->shape, job->data, primes.first) + numbers.first
                            : low_transform_of(job->shape, job->data, primes.first),
                        fqf_prime_stride(job->shape), 1};
    job->kernels->residue->split(&own, out, job->input + numbers.first * own.limbs,
                                 numbers.end - numbers.first,
                                 job->scratch + (size_t)thread * job->scratch_bytes);
}

/* This thread's parts of the shared transforms, numbered on from those of prime 0. */
static fqf_range own_parts(const fqf_shape *shape, fqf_thread thread, fqf_range shared)
{
    const slong parts = parts_of(shape);
    fqf_range own = fqf_thread_share(thread, (shared.end - shared.first) * parts, 1);
    return (fqf_range){shared.first * parts + own.first, shared.first * parts + own.end};
}

static void transform_part(const transform_job *job, slong index, bool inverse)
{
    const fqf_shape *shape = job->shape;
    const slong parts = parts_of(shape);
    job->kernels->transform->within(&job->channels[index / parts].kernel,
                                    transform_of(shape, job->data, index / parts), size_of(shape),
                                    index % parts, inverse);
}

static void across_share(const transform_job *job, fqf_thread thread, fqf_range shared,
                         bool inverse)
{
    const fqf_shape *shape = job->shape;
    fqf_range columns = fqf_thread_share(thread, fqf_prime_period(shape) / parts_of(shape), 16);
    fqf_thread_barrier(thread);
    for (slong i = shared.first; i < shared.end; i++)
        job->kernels->transform->across(&job->channels[i].kernel, transform_of(shape, job->data, i),
                                        size_of(shape), columns.first, columns.end, inverse);
    fqf_thread_barrier(thread);
}

/* Folds the coefficients from N on into the main transform's, and transforms the lowest ones. */
static void forward_low(const transform_job *job, slong prime)
{
    const fqf_shape *shape = job->shape;
    if (!fqf_prime_low_points(shape))
        return;
    const fqf_transform_prime *constants = &job->channels[prime].kernel;
    double *data = low_transform_of(shape, job->data, prime);
    const slong count = fqf_min(job->count, shape->low);
    const slong beyond = fqf_max(0, job->count - fqf_prime_period(shape));
    memset(data + beyond, 0, sizeof(double) * (size_t)(count - beyond));
    const double matrix[4] = {1, shape->negacyclic ? -1 : 1, 1, 0};
    job->kernels->transform->mix(constants, transform_of(shape, job->data, prime), data, matrix,
                                 count);
    job->kernels->transform->forward(constants, data, size_with(fqf_prime_low_points(shape), false),
                                     count);
}

static void forward_in_parts(const transform_job *job, fqf_thread thread, fqf_range shared)
{
    const fqf_shape *shape = job->shape;
    const slong period = fqf_prime_period(shape), count = fqf_min(job->count, period);
    split_share(job, thread.index, shared, fqf_thread_share(thread, count, FQF_RESIDUE_BLOCK));
    fqf_thread_barrier(thread);
    const slong prime = shared.first + thread.index;
    if (prime < shared.end) {
        split_share(job, thread.index, (fqf_range){prime, prime + 1},
                    (fqf_range){period, job->count});
        forward_low(job, prime);
    }
    fqf_range zeros = fqf_thread_share(thread, period - count, 1);
    for (slong i = shared.first; i < shared.end; i++)
        memset(transform_of(shape, job->data, i) + count + zeros.first, 0,
               sizeof(double) * (size_t)(zeros.end - zeros.first));
    across_share(job, thread, shared, false);
    fqf_range own = own_parts(shape, thread, shared);
    for (slong i = own.first; i < own.end; i++)
        transform_part(job, i, false);
}

static void forward_share(void *argument, fqf_thread thread)
{
    const transform_job *job = argument;
    const fqf_shape *shape = job->shape;
    fqf_range shared = shared_primes(shape, thread);
    if (shared.end > shared.first)
        forward_in_parts(job, thread, shared);
    fqf_range primes = fqf_thread_share(thread, shared.first, 1);
    const slong count = fqf_min(job->count, fqf_prime_period(shape));
    split_share(job, thread.index, primes, (fqf_range){0, count});
    split_share(job, thread.index, primes, (fqf_range){count, job->count});
    for (slong i = primes.first; i < primes.end; i++) {
        forward_low(job, i);
        job->kernels->transform->forward(&job->channels[i].kernel,
                                         transform_of(shape, job->data, i), size_of(shape), count);
    }
}

void fqf_prime_forward(fqf_ring *ring, fqf_spectrum *spectrum, const fqf_word *a, slong length)
{
    int threads = threads_for(ring, &spectrum->shape);
    transform_job job = start_job(ring, &spectrum->shape, threads);
    job.data = spectrum->data;
    job.input = a;
    job.count = length;
    fqf_parallel(fqf_heap_team(ring->heap), threads, forward_share, &job);
    fqf_free(ring->heap, job.scratch);
}

/* Stands for the short transform among the rows of the main one. */
enum { LOW_ROW = -1 };

/* Of a spectrum with twice the width of the sum, one half of the row is what counts. */
static double *row_of(const transform_job *job, const fqf_spectrum *spectrum, slong prime,
                      slong row)
{
    const fqf_shape *shape = &spectrum->shape;
    if (row == LOW_ROW)
        return low_transform_of(shape, spectrum->data, prime);
    const slong width = size_of(shape).width;
    const slong half = job->shape->negacyclic && !shape->negacyclic ? width / 2 : 0;
    return transform_of(shape, spectrum->data, prime) + row * width + half;
}

/* Some points of one row of the sum: into the job's data and to be kept, or only to be kept. */
static void sum_points(const transform_job *job, slong prime, slong row, slong from, slong count)
{
    const fqf_product_sum *sum = job->sum;
    slong kept = sum->keep ? count : 0;
    if (sum->keep && row != LOW_ROW)
        kept = fqf_max(0, fqf_min(count, size_of(&sum->keep->shape).width - from));
    if (count == 0 || (job->count == 0 && kept == 0))
        return;
    const fqf_spectrum own = {*job->shape, job->data};
    double *out = row_of(job, job->count ? &own : sum->keep, prime, row) + from;
    const double *addend = sum->addend ? row_of(job, sum->addend, prime, row) + from : NULL;
    for (slong done = 0; done < sum->count; done += TERMS_AT_ONCE, addend = out) {
        const double *left[TERMS_AT_ONCE];
        const double *right[TERMS_AT_ONCE];
        slong terms = fqf_min(TERMS_AT_ONCE, sum->count - done);
        for (slong t = 0; t < terms; t++) {
            left[t] = row_of(job, sum->left + done + t, prime, row) + from;
            right[t] = row_of(job, sum->right + done + t, prime, row) + from;
        }
        job->kernels->transform->dot(&job->channels[prime].kernel, out, addend, left, right, terms,
                                     job->count ? count : kept);
    }
    if (job->count > 0 && kept > 0)
        memcpy(row_of(job, sum->keep, prime, row) + from, out, sizeof(double) * (size_t)kept);
}

/* After the main inverse. With x^N = s, place N - j then has s N times coefficient j, for every j.
 * Below `low`, the main transform has given the sum of coefficient j and s times coefficient N + j,
 * and the short one gives the first of those at place -j. */
static void close_ends(const transform_job *job, slong prime)
{
    const fqf_shape *shape = job->shape;
    const slong period = fqf_prime_period(shape), points = fqf_prime_low_points(shape);
    const double sign = shape->negacyclic ? -1 : 1;
    double *data = transform_of(shape, job->data, prime);
    data[period] = sign * data[0];
    if (points == 0) {
        memset(data - FQF_RESIDUE_BLOCK, 0, sizeof(double) * FQF_RESIDUE_BLOCK);
        return;
    }
    const fqf_prime_channel *channel = job->channels + prime;
    job->kernels->transform->inverse(&channel->kernel, data - points, size_with(points, false));
    data[0] = data[-points];
    const nmod_t modulus = channel->modulus;
    const double negated_ratio = fqf_prime_centred(
        nmod_mul((ulong)period, (modulus.n - 1) / (ulong)points, modulus), modulus.n);
    const double matrix[4] = {0, -sign * negated_ratio, sign, negated_ratio};
    job->kernels->transform->mix(&channel->kernel, data + period - shape->low + 1,
                                 data - shape->low + 1, matrix, shape->low);
}

static void inverse_in_parts(const transform_job *job, fqf_thread thread, fqf_range shared)
{
    const fqf_shape *shape = job->shape;
    const slong parts = parts_of(shape), width = size_of(shape).width;
    const slong points = fqf_prime_period(shape) / parts;
    fqf_range own = own_parts(shape, thread, shared);
    for (slong i = own.first; i < own.end; i++) {
        slong from = i % parts * points;
        sum_points(job, i / parts, from / width, from % width, points);
        if (job->count > 0)
            transform_part(job, i, true);
    }
    const slong prime = shared.first + thread.index;
    if (prime < shared.end)
        sum_points(job, prime, LOW_ROW, 0, fqf_prime_low_points(shape));
    if (job->count == 0)
        return;
    across_share(job, thread, shared, true);
    if (prime < shared.end)
        close_ends(job, prime);
}

static void inverse_share(void *argument, fqf_thread thread)
{
    const transform_job *job = argument;
    const fqf_shape *shape = job->shape;
    const fqf_transform_size size = size_of(shape);
    const fqf_residue_basis *basis = &job->basis->residues;
    fqf_range shared = shared_primes(shape, thread);
    if (shared.end > shared.first)
        inverse_in_parts(job, thread, shared);
    fqf_range primes = fqf_thread_share(thread, shared.first, 1);
    for (slong i = primes.first; i < primes.end; i++) {
        for (slong row = 0; row < size.rows; row++)
            sum_points(job, i, row, 0, size.width);
        sum_points(job, i, LOW_ROW, 0, fqf_prime_low_points(shape));
        if (job->count == 0)
            continue;
        job->kernels->transform->inverse(&job->channels[i].kernel,
                                         transform_of(shape, job->data, i), size);
        close_ends(job, i);
    }
    if (job->count == 0)
        return;
    fqf_thread_barrier(thread);
    fqf_range numbers = fqf_thread_share(thread, job->count, FQF_RESIDUE_BLOCK);
    fqf_residues in = {transform_of(shape, job->data, 0) + fqf_prime_period(shape) - job->from -
                           numbers.first,
                       fqf_prime_stride(shape), -1};
    job->kernels->residue->join(basis, job->output + numbers.first * basis->limbs, in,
                                job->basis->scales, numbers.end - numbers.first,
                                job->scratch + (size_t)thread.index * job->scratch_bytes);
}

/* The inverse transform leaves a factor of N or -N, and the inverse of N is -(prime - 1) / N. */
static void set_scales(fqf_ring *ring, const fqf_shape *shape)
{
    fqf_prime_basis *basis = fqf_prime_transform_basis(ring, fqf_prime_primes(shape));
    const slong period = fqf_prime_period(shape), factor = shape->negacyclic ? -period : period;
    if (basis->scaled_size == factor)
        return;
    for (slong i = 0; i < fqf_prime_primes(shape); i++) {
        nmod_t modulus = fqf_prime_of(ring)->channels[i].modulus;
        double cofactor = basis->residues.moduli[i].cofactor_inverse;
        ulong scale = nmod_mul((ulong)fabs(cofactor), (modulus.n - 1) / (ulong)period, modulus);
        basis->scales[i] =
            fqf_prime_centred(scale, modulus.n) * ((cofactor < 0) != shape->negacyclic ? 1 : -1);
    }
    basis->scaled_size = factor;
}

void fqf_prime_inverse(fqf_ring *ring, fqf_word *r, const fqf_shape *shape,
                       const fqf_product_sum *sum, slong from, slong count)
{
    if (count == 0 && !sum->keep)
        return;
    int threads = threads_for(ring, shape);
    transform_job job = start_job(ring, shape, threads);
    set_scales(ring, shape);
    void *own = count && !sum->spent ? fqf_alloc(ring->heap, shape->bytes, 1) : NULL;
    job.data = own ? own : sum->spent;
    job.output = r;
    job.sum = sum;
    job.from = from;
    job.count = count;
    fqf_parallel(fqf_heap_team(ring->heap), threads, inverse_share, &job);
    fqf_free(ring->heap, own);
    fqf_free(ring->heap, job.scratch);
}

/* Transforms of one shape, of which each thread takes some by itself. */
typedef struct {
    void (*transform)(void *job, fqf_thread thread);
    slong count;
    transform_job jobs[FQF_SEVERAL_SPECTRA];
} transform_batch;

static void batch_share(void *argument, fqf_thread thread)
{
    const transform_batch *batch = argument;
    fqf_range own = fqf_thread_share(thread, batch->count, 1);
    for (slong i = own.first; i < own.end; i++) {
        transform_job job = batch->jobs[i];
        job.scratch += (size_t)thread.index * job.scratch_bytes;
        batch->transform(&job, (fqf_thread){0, 1, NULL});
    }
}

/* 1 if a batch would keep no more threads busy than each of its transforms. */
static int batch_threads(const fqf_ring *ring, const fqf_shape *shape, slong several)
{
    int threads = (int)fqf_min(ring->threads, several);
    return work_of(ring, shape) >= LEAST_BATCHED_WORK && threads >= threads_for(ring, shape)
               ? threads
               : 1;
}

bool fqf_prime_forward_several(fqf_ring *ring, fqf_spectrum *spectra, const fqf_poly *polys,
                               slong several)
{
    int threads = batch_threads(ring, &spectra->shape, several);
    if (threads == 1)
        return false;
    transform_job job = start_job(ring, &spectra->shape, threads);
    transform_batch batch = {.transform = forward_share, .count = several};
    for (slong i = 0; i < several; i++) {
        job.data = spectra[i].data;
        job.input = polys[i].words;
        job.count = polys[i].length;
        batch.jobs[i] = job;
    }
    fqf_parallel(fqf_heap_team(ring->heap), threads, batch_share, &batch);
    fqf_free(ring->heap, job.scratch);
    return true;
}

bool fqf_prime_inverse_several(fqf_ring *ring, fqf_poly *r, const fqf_shape *shape,
                               const fqf_product_sum *sums, slong several, slong from, slong count)
{
    int threads = batch_threads(ring, shape, several);
    if (threads == 1)
        return false;
    transform_job job = start_job(ring, shape, threads);
    set_scales(ring, shape);
    job.from = from;
    job.count = count;
    transform_batch batch = {.transform = inverse_share, .count = several};
    for (slong i = 0; i < several; i++) {
        fqf_poly_reserve(ring, r + i, count);
        job.data = sums[i].spent ? sums[i].spent : fqf_alloc(ring->heap, shape->bytes, 1);
        job.output = r[i].words;
        job.sum = sums + i;
        batch.jobs[i] = job;
    }
    fqf_parallel(fqf_heap_team(ring->heap), threads, batch_share, &batch);
    for (slong i = several - 1; i >= 0; i--) {
        r[i].length = count;
        fqf_poly_normalise(ring, r + i);
        if (!sums[i].spent)
            fqf_free(ring->heap, batch.jobs[i].data);
    }
    fqf_free(ring->heap, job.scratch);
    return true;
}
