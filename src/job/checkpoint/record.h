/* The records of a checkpoint, in format 1 (docs/checkpoints.md).
 *
 * A record is one mathematical fact: a type, some numbers and some polynomials. Released types keep
 * their values and their meaning for ever. */
#ifndef FQF_JOB_CHECKPOINT_RECORD_H
#define FQF_JOB_CHECKPOINT_RECORD_H

#include "base/poll.h"
#include "ring/poly.h"

typedef enum {
    FQF_RECORD_END = 0,
    FQF_RECORD_FIELD = 1,
    FQF_RECORD_JOB = 2,
    FQF_RECORD_POWER = 3,
    FQF_RECORD_DECOMPOSED = 4,
    FQF_RECORD_PART = 5,
    FQF_RECORD_FACTOR = 6,
    FQF_RECORD_PIECE = 7,
    FQF_RECORD_BABY_STEPS = 8,
    FQF_RECORD_GIANT_STEPS = 9,
    FQF_RECORD_SEARCH = 10,
    FQF_RECORD_RANGE = 11,
    FQF_RECORD_UNSORTED = 12,
    FQF_RECORD_KERNEL = 13,
    FQF_RECORD_SMALL_FACTORS = 14,
    FQF_RECORD_SMALL_FACTORS_STEP = 15,
    FQF_RECORD_IRREDUCIBILITY = 16,
    FQF_RECORD_RABIN = 17,
    FQF_RECORD_TYPES,
    FQF_RECORD_FIRST_OPTIONAL = 1000, /* a reader skips the types from here on that it lacks */
    FQF_RECORD_LATER_BABY_STEP = 1000,
    FQF_RECORD_CERTIFIED = 1001,
    FQF_RECORD_TOTALS = 1002,
    FQF_RECORD_GRAEFFE = 1003,
    FQF_RECORD_SCAN = 1004,
    FQF_RECORD_END_OF_OPTIONAL
} fqf_record_type;

typedef struct {
    fqf_record_type type;
    slong *numbers;
    slong number_count;
    fqf_poly *polys;
    slong poly_count;
    int64_t *offsets; /* NULL, or where each polynomial lies in the file: see fqf_record_load */
} fqf_record;

/* {0} is the empty list. Those who resume from it may take its polynomials. */
typedef struct {
    fqf_record *items;
    slong count;
    FILE *file; /* not its own */
} fqf_records;

/* Errors are left in the stream's indicator. A polynomial that fails its checksum unwinds. */
typedef struct {
    const fqf_ring *ring;
    FILE *file;
    uint64_t checksum;
    /* Without a file, this gets each record instead, and may not keep it. One that is written in
     * pieces has no `polys`, which therefore need not be fetched. */
    void (*look)(void *context, const fqf_record *record);
    void *context;
} fqf_record_writer;

/* Writes the opening of a file. Its last record must be FQF_RECORD_END. */
fqf_record_writer fqf_record_writer_start(const fqf_ring *ring, FILE *file);
void fqf_record_write(fqf_record_writer *writer, fqf_record_type type, const slong *numbers,
                      slong number_count, const fqf_poly *polys, slong poly_count);
/* The same in pieces, for polynomials that are not all at hand. */
void fqf_record_begin(fqf_record_writer *writer, fqf_record_type type, const slong *numbers,
                      slong number_count, slong poly_count);
void fqf_record_write_poly(fqf_record_writer *writer, const fqf_poly *a);
void fqf_record_end(fqf_record_writer *writer);

typedef enum {
    FQF_RECORDS_GOOD,
    FQF_RECORDS_DAMAGED,
    FQF_RECORDS_NEWER,      /* sound, but it needs a later version of the program */
    FQF_RECORDS_UNREADABLE, /* the system failed to read it, so it may well be sound */
    FQF_RECORDS_STOPPED     /* by the poll */
} fqf_records_state;

typedef struct {
    const fqf_ring *ring;
    FILE *file;
    uint64_t checksum;
    uint64_t work_checksum; /* that of the last record before the totals */
    bool leaves_steps;      /* in the file, which must then stay open for the records */
    uint64_t words_left;    /* bounds every allocation */
    fqf_records_state state;
    int fault;     /* the error number, if unreadable */
    fqf_poll poll; /* may be set; it is asked every few megabytes */
    uint64_t unpolled_words;
} fqf_record_reader;

/* Reads the opening of a file of that size. */
fqf_record_reader fqf_record_reader_start(const fqf_ring *ring, FILE *file, uint64_t bytes);
/* Appends the next record, which has at least the members that its type needs, and polynomials
 * over the ring's field. False at the end, or if the reader's state is no longer good. */
bool fqf_record_read(fqf_record_reader *reader, fqf_records *records);

/* Moves a record's polynomial to `poly`. One that was left in the file has only its length and its
 * checksum until then, and unwinds if it cannot be read again. */
void fqf_record_load(const fqf_ring *ring, const fqf_records *records, fqf_record *record,
                     slong index, fqf_poly *poly);
void fqf_records_clear(const fqf_ring *ring, fqf_records *records);
/* The first record of that type after `after`, or from the start if that is NULL; else NULL. */
fqf_record *fqf_records_next(const fqf_records *records, fqf_record_type type,
                             const fqf_record *after);

/* For those who check what they resume from. */

/* Whether a is monic and not constant. */
bool fqf_record_is_monic(const fqf_ring *ring, const fqf_poly *a);

static inline bool fqf_is_between(slong value, slong least, slong most)
{
    return least <= value && value <= most;
}

#endif
