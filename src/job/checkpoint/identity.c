/* What ties a checkpoint to its job. */
#include "job/checkpoint/identity.h"

#include <string.h>
#include <xxhash.h>

#include "ring/field_words.h"

_Static_assert(FQF_COMMAND_FACTOR == 0 && FQF_COMMAND_ROOTS == 1 && FQF_COMMAND_IRREDUCIBLE == 2 &&
                   FQF_COMMAND_DEGREES == 3 && FQF_COMMAND_SQUAREFREE == 4 &&
                   FQF_COMMAND_VERIFY == 5 && FQF_DDF_POWER == 1 && FQF_DDF_MATRIX == 2 &&
                   FQF_EDF_CZ == 1 && FQF_EDF_KERNEL == 2 && FQF_EDF_SHOUP == 3,
               "checkpoints hold these values");

enum { DEGREE, INPUT_HASH, CLAIM_HASH, COMMAND, MAX_DEGREE, ONE_ROOT, DDF, EDF, BERLEKAMP };

static uint64_t hash_poly(const fqf_ring *ring, const fqf_poly *a, uint64_t seed)
{
    return XXH64(a->words, fqf_ring_words(ring, a->length) * sizeof(fqf_word), seed);
}

static uint64_t hash_claim(const fqf_ring *ring, const fqf_job_result *claim)
{
    uint64_t hash = hash_poly(ring, &claim->unit, (uint64_t)claim->cofactor_degree);
    for (slong i = 0; i < claim->factors.count; i++) {
        const fqf_factor_entry *factor = claim->factors.entries + i;
        hash = hash_poly(ring, &factor->poly, hash + (uint64_t)factor->multiplicity);
    }
    return hash;
}

fqf_identity fqf_identity_of(const fqf_ring *ring, const fqf_poly *f,
                             const fqf_job_options *options, const fqf_job_result *claim)
{
    bool verifies = options->command == FQF_COMMAND_VERIFY;
    fqf_identity identity = {.field_count = 2 + fqf_field_words(ring),
                             .job = {[DEGREE] = fqf_poly_degree(f),
                                     [INPUT_HASH] = (slong)hash_poly(ring, f, 0),
                                     [CLAIM_HASH] = verifies ? (slong)hash_claim(ring, claim) : 0,
                                     [COMMAND] = options->command,
                                     [MAX_DEGREE] = options->max_degree,
                                     [ONE_ROOT] = options->one_root,
                                     [DDF] = options->ddf,
                                     [EDF] = options->edf,
                                     [BERLEKAMP] = options->berlekamp}};
    identity.field = fqf_alloc(ring->heap, (size_t)identity.field_count, sizeof(slong));
    identity.field[0] = ring->field.k;
    identity.field[1] = ring->limbs;
    fqf_field_pack(ring, (fqf_word *)identity.field + 2);
    return identity;
}

void fqf_identity_clear(const fqf_ring *ring, fqf_identity *identity)
{
    fqf_free(ring->heap, identity->field);
    identity->field = NULL;
}

void fqf_identity_write(const fqf_identity *identity, fqf_record_writer *writer)
{
    fqf_record_write(writer, FQF_RECORD_FIELD, identity->field, identity->field_count, NULL, 0);
    fqf_record_write(writer, FQF_RECORD_JOB, identity->job, FQF_JOB_NUMBERS, NULL, 0);
}

static const char *difference(const fqf_identity *identity, const fqf_record *field,
                              const fqf_record *job)
{
    static const char *const names[FQF_JOB_NUMBERS] = {
        "polynomial", "polynomial", "result to verify", "command", "--max-degree", "--one",
        "--ddf",      "--edf",      "--berlekamp"};
    if (field->number_count < identity->field_count ||
        memcmp(field->numbers, identity->field, (size_t)identity->field_count * sizeof(slong)) != 0)
        return "field";
    if (job->numbers[COMMAND] != identity->job[COMMAND])
        return names[COMMAND];
    for (int i = 0; i < FQF_JOB_NUMBERS; i++)
        if (job->numbers[i] != identity->job[i])
            return names[i];
    return NULL;
}

const char *fqf_identity_read_all(const fqf_identity *identity, fqf_record_reader *reader,
                                  fqf_records *records)
{
    while (records->count < 2 && fqf_record_read(reader, records))
        continue;
    if (records->count < 2 || records->items[0].type != FQF_RECORD_FIELD ||
        records->items[1].type != FQF_RECORD_JOB) {
        if (reader->state == FQF_RECORDS_GOOD)
            reader->state = FQF_RECORDS_DAMAGED;
        return NULL;
    }
    const char *other = difference(identity, records->items, records->items + 1);
    while (!other && fqf_record_read(reader, records))
        continue;
    return other;
}
