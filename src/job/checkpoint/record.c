/* Writing and reading records. A file is little-endian words, in runs: each run is hashed with the
 * hash so far as its seed, and each record ends with that hash. */
#include "job/checkpoint/record.h"

#include <errno.h>
#include <string.h>
#include <xxhash.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "words are written as they are held");

enum { FORMAT = 1, WORDS_A_POLL = 1 << 19 };
static const char magic[8] = {'F', 'Q', 'F', 'C', 'H', 'K', 'P', 'T'};

/* The fewest numbers and polynomials of each type. A later version may append more. */
typedef struct {
    slong numbers, polys;
} members;
static const members least_optional[] = {
    [FQF_RECORD_LATER_BABY_STEP - FQF_RECORD_FIRST_OPTIONAL] = {1, 1},
    [FQF_RECORD_CERTIFIED - FQF_RECORD_FIRST_OPTIONAL] = {0, 0},
    [FQF_RECORD_TOTALS - FQF_RECORD_FIRST_OPTIONAL] = {15, 0},
    [FQF_RECORD_GRAEFFE - FQF_RECORD_FIRST_OPTIONAL] = {4, 4},
    [FQF_RECORD_SCAN - FQF_RECORD_FIRST_OPTIONAL] = {5, 1}};
static const members least[FQF_RECORD_TYPES] = {
    [FQF_RECORD_FIELD] = {3, 0},
    [FQF_RECORD_JOB] = {9, 0},
    [FQF_RECORD_POWER] = {1, 1},
    [FQF_RECORD_DECOMPOSED] = {1, 0},
    [FQF_RECORD_PART] = {1, 1},
    [FQF_RECORD_FACTOR] = {2, 1},
    [FQF_RECORD_PIECE] = {2, 3},
    [FQF_RECORD_BABY_STEPS] = {0, 0},
    [FQF_RECORD_GIANT_STEPS] = {0, 1},
    [FQF_RECORD_SEARCH] = {3, 1},
    [FQF_RECORD_RANGE] = {2, 1},
    [FQF_RECORD_UNSORTED] = {2, 1},
    [FQF_RECORD_KERNEL] = {1, 1},
    [FQF_RECORD_SMALL_FACTORS] = {1, 0},
    [FQF_RECORD_SMALL_FACTORS_STEP] = {1, 1},
    [FQF_RECORD_IRREDUCIBILITY] = {2, 0},
    [FQF_RECORD_RABIN] = {3, 3},
};

static void write_run(fqf_record_writer *writer, const void *words, size_t count)
{
    if (count == 0 || !writer->file || ferror(writer->file))
        return;
    writer->checksum = XXH64(words, count * sizeof(fqf_word), writer->checksum);
    fwrite(words, sizeof(fqf_word), count, writer->file);
}

fqf_record_writer fqf_record_writer_start(const fqf_ring *ring, FILE *file)
{
    fqf_record_writer writer = {.ring = ring, .file = file};
    fqf_word opening[2] = {0, FORMAT};
    memcpy(opening, magic, sizeof magic);
    write_run(&writer, opening, 2);
    fwrite(&writer.checksum, sizeof writer.checksum, 1, file);
    return writer;
}

static void show(const fqf_record_writer *writer, fqf_record_type type, const slong *numbers,
                 slong number_count, const fqf_poly *polys, slong poly_count)
{
    writer->look(writer->context, &(const fqf_record){.type = type,
                                                      .numbers = (slong *)numbers,
                                                      .number_count = number_count,
                                                      .polys = (fqf_poly *)polys,
                                                      .poly_count = poly_count});
}

void fqf_record_begin(fqf_record_writer *writer, fqf_record_type type, const slong *numbers,
                      slong number_count, slong poly_count)
{
    if (!writer->file)
        show(writer, type, numbers, number_count, NULL, poly_count);
    write_run(writer, (const slong[]){type, number_count, poly_count}, 3);
    write_run(writer, numbers, (size_t)number_count);
}

void fqf_record_write_poly(fqf_record_writer *writer, const fqf_poly *a)
{
    write_run(writer, &a->length, 1);
    write_run(writer, a->words, fqf_ring_words(writer->ring, a->length));
    fqf_poly_check(writer->ring, a);
}

void fqf_record_end(fqf_record_writer *writer)
{
    if (writer->file)
        fwrite(&writer->checksum, sizeof writer->checksum, 1, writer->file);
}

void fqf_record_write(fqf_record_writer *writer, fqf_record_type type, const slong *numbers,
                      slong number_count, const fqf_poly *polys, slong poly_count)
{
    if (!writer->file) {
        show(writer, type, numbers, number_count, polys, poly_count);
        return;
    }
    fqf_record_begin(writer, type, numbers, number_count, poly_count);
    for (slong i = 0; i < poly_count; i++)
        fqf_record_write_poly(writer, polys + i);
    fqf_record_end(writer);
}

static bool require(fqf_record_reader *reader, bool condition, fqf_records_state otherwise)
{
    if (!condition && reader->state == FQF_RECORDS_GOOD)
        reader->state = otherwise;
    return reader->state == FQF_RECORDS_GOOD;
}

/* After a read that came short. */
static bool fail_to_read(fqf_record_reader *reader)
{
    reader->fault = errno;
    return require(reader, false,
                   ferror(reader->file) ? FQF_RECORDS_UNREADABLE : FQF_RECORDS_DAMAGED);
}

/* A file that cannot be read may show any size, so only one that can is called too short. */
static bool has_words(fqf_record_reader *reader, uint64_t count)
{
    if (reader->state == FQF_RECORDS_GOOD && count > reader->words_left &&
        getc(reader->file) == EOF)
        return fail_to_read(reader);
    return require(reader, count <= reader->words_left, FQF_RECORDS_DAMAGED);
}

static bool read_words(fqf_record_reader *reader, void *words, size_t count)
{
    if (!has_words(reader, count))
        return false;
    reader->words_left -= count;
    if (fread(words, sizeof(fqf_word), count, reader->file) != count)
        return fail_to_read(reader);
    reader->unpolled_words += count;
    if (reader->unpolled_words < WORDS_A_POLL)
        return true;
    reader->unpolled_words = 0;
    return require(reader, !fqf_poll_stops(reader->poll), FQF_RECORDS_STOPPED);
}

static void hash_run(fqf_record_reader *reader, const void *words, size_t count)
{
    reader->checksum = XXH64(words, count * sizeof(fqf_word), reader->checksum);
}

static bool read_run(fqf_record_reader *reader, void *words, size_t count)
{
    if (count > 0 && read_words(reader, words, count))
        hash_run(reader, words, count);
    return reader->state == FQF_RECORDS_GOOD;
}

static bool read_checksum(fqf_record_reader *reader)
{
    uint64_t stored = 0;
    return read_words(reader, &stored, 1) &&
           require(reader, stored == reader->checksum, FQF_RECORDS_DAMAGED);
}

fqf_record_reader fqf_record_reader_start(const fqf_ring *ring, FILE *file, uint64_t bytes)
{
    fqf_record_reader reader = {.ring = ring, .file = file, .words_left = bytes / sizeof(fqf_word)};
    fqf_word opening[2] = {0};
    if (read_run(&reader, opening, 2) && read_checksum(&reader)) {
        require(&reader, memcmp(opening, magic, sizeof magic) == 0, FQF_RECORDS_DAMAGED);
        require(&reader, opening[1] == FORMAT, FQF_RECORDS_NEWER);
    }
    return reader;
}

/* Whether the bits of `words` from `used` to the end of that word are zero. */
static bool ends_clean(const fqf_word *words, slong used)
{
    return used % 64 == 0 || words[used / 64] >> (used % 64) == 0;
}

static bool is_canonical(const fqf_ring *ring, const fqf_poly *a)
{
    if (ring->bit_packed && !ends_clean(a->words, a->length))
        return false;
    bool binary = fmpz_equal_ui(ring->field.p, 2);
    bool reduced = true;
    fqf_word *p = fqf_alloc(ring->heap, (size_t)ring->limbs, sizeof *p);
    fmpz_get_ui_array(p, ring->limbs, ring->field.p);
    slong words = ring->bit_packed ? 0 : a->length * ring->element_words;
    for (slong i = 0; i < words && reduced; i += binary ? ring->element_words : ring->limbs)
        reduced = binary ? ends_clean(a->words + i, ring->field.k)
                         : mpn_cmp(a->words + i, p, ring->limbs) < 0;
    fqf_free(ring->heap, p);
    return reduced && fqf_poly_previous_term(ring, a, a->length) == a->length - 1;
}

static bool read_poly(fqf_record_reader *reader, fqf_poly *a)
{
    const fqf_ring *ring = reader->ring;
    slong length = 0;
    if (!read_run(reader, &length, 1) ||
        !require(reader, fqf_is_between(length, 0, FQF_MAX_DEGREE + 1), FQF_RECORDS_DAMAGED) ||
        !has_words(reader, fqf_ring_words(ring, length)))
        return false;
    if (length == 0)
        return true;
    fqf_poly_reserve(ring, a, length);
    a->length = length;
    if (!read_words(reader, a->words, fqf_ring_words(ring, length)))
        return false;
    fqf_poly_set_checksum(ring, a);
    hash_run(reader, a->words, fqf_ring_words(ring, length));
    return require(reader, is_canonical(ring, a), FQF_RECORDS_DAMAGED);
}

static void clear_record(const fqf_ring *ring, fqf_record *record)
{
    fqf_free(ring->heap, record->numbers);
    fqf_free(ring->heap, record->offsets);
    fqf_polys_free(ring, record->polys, record->poly_count);
}

static void leave_in_file(const fqf_record_reader *reader, fqf_record *record, slong index)
{
    fqf_poly *a = record->polys + index;
    record->offsets[index] = ftello(reader->file) -
                             (int64_t)(fqf_ring_words(reader->ring, a->length) * sizeof(fqf_word));
    fqf_free(reader->ring->heap, a->words);
    *a = (fqf_poly){.length = a->length, .checksum = a->checksum};
}

void fqf_record_load(const fqf_ring *ring, const fqf_records *records, fqf_record *record,
                     slong index, fqf_poly *poly)
{
    fqf_poly *listed = record->polys + index;
    const size_t words = fqf_ring_words(ring, listed->length);
    if (!record->offsets) {
        fqf_poly_swap(poly, listed);
        return;
    }
    fqf_poly_reserve(ring, poly, listed->length);
    if (fseeko(records->file, record->offsets[index], SEEK_SET) != 0 ||
        fread(poly->words, sizeof(fqf_word), words, records->file) != words)
        fqf_check_failed(ring->heap, "the checkpoint could be read once, but not twice");
    poly->length = listed->length;
    poly->checksum = listed->checksum;
    fqf_poly_check(ring, poly);
}

/* Gives the type, which may be one that this version does not know. */
static fqf_word read_any(fqf_record_reader *reader, fqf_record *record)
{
    const fqf_ring *ring = reader->ring;
    fqf_word head[3] = {0};
    if (!read_run(reader, head, 3) || !has_words(reader, head[1]) || !has_words(reader, head[2]))
        return FQF_RECORD_END;
    record->number_count = (slong)head[1];
    record->numbers = fqf_alloc_zero(ring->heap, head[1], sizeof(slong));
    record->polys = fqf_polys_alloc(ring, (slong)head[2]);
    bool good = read_run(reader, record->numbers, head[1]);
    if (reader->leaves_steps &&
        (head[0] == FQF_RECORD_BABY_STEPS || head[0] == FQF_RECORD_GIANT_STEPS ||
         head[0] == FQF_RECORD_LATER_BABY_STEP))
        record->offsets = fqf_alloc(ring->heap, head[2], sizeof *record->offsets);
    while (good && record->poly_count < (slong)head[2]) {
        good = read_poly(reader, record->polys + record->poly_count++);
        if (record->offsets)
            leave_in_file(reader, record, record->poly_count - 1);
    }
    read_checksum(reader);
    return head[0];
}

/* NULL for an unknown type. */
static const members *members_of(fqf_word type)
{
    if (type >= FQF_RECORD_FIRST_OPTIONAL && type < FQF_RECORD_END_OF_OPTIONAL)
        return least_optional + (type - FQF_RECORD_FIRST_OPTIONAL);
    return type < FQF_RECORD_TYPES ? least + type : NULL;
}

bool fqf_record_read(fqf_record_reader *reader, fqf_records *records)
{
    const fqf_ring *ring = reader->ring;
    fqf_record record = {0};
    fqf_word type = FQF_RECORD_END;
    do {
        clear_record(ring, &record);
        record = (fqf_record){0};
        type = read_any(reader, &record);
    } while (type >= FQF_RECORD_END_OF_OPTIONAL && reader->state == FQF_RECORDS_GOOD);
    const members *needed = members_of(type);
    if (!require(reader, needed, FQF_RECORDS_NEWER) || type == FQF_RECORD_END ||
        !require(reader,
                 record.number_count >= needed->numbers && record.poly_count >= needed->polys,
                 FQF_RECORDS_DAMAGED)) {
        clear_record(ring, &record);
        return false;
    }
    record.type = (fqf_record_type)type;
    if (type != FQF_RECORD_TOTALS)
        reader->work_checksum = reader->checksum;
    records->file = reader->file;
    records->items =
        fqf_grow(ring->heap, records->items, (size_t)records->count + 1, sizeof record);
    records->items[records->count++] = record;
    return true;
}

void fqf_records_clear(const fqf_ring *ring, fqf_records *records)
{
    for (slong i = 0; i < records->count; i++)
        clear_record(ring, records->items + i);
    fqf_free(ring->heap, records->items);
    *records = (fqf_records){0};
}

fqf_record *fqf_records_next(const fqf_records *records, fqf_record_type type,
                             const fqf_record *after)
{
    for (slong i = after ? after - records->items + 1 : 0; i < records->count; i++)
        if (records->items[i].type == type)
            return records->items + i;
    return NULL;
}

bool fqf_record_is_monic(const fqf_ring *ring, const fqf_poly *a)
{
    return a->length > 1 &&
           (ring->bit_packed ||
            fqf_element_is_one(ring, a->words + fqf_poly_degree(a) * ring->element_words));
}
