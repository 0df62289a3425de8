/* The heap: its blocks, its accounts, its limit, and unwinding to a guard. */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/heap.h"
#include "base/random.h"
#include "support/cmocka.h"

enum { MIB = 1 << 20 };

static int create_heap(void **state)
{
    *state = fqf_heap_create();
    return *state ? 0 : -1;
}

static int destroy_heap(void **state)
{
    fqf_heap_destroy(*state);
    return 0;
}

static size_t count_bytes(const unsigned char *block, size_t bytes, unsigned char value)
{
    size_t count = 0;
    for (size_t i = 0; i < bytes; i++)
        count += block[i] == value;
    return count;
}

static const size_t sizes[] = {0, 1, 63, 64, 65, 1000, 4097, 2 * MIB - 1, 2 * MIB, 3 * MIB + 5};
enum { SIZES = sizeof sizes / sizeof *sizes };

static fqf_status fill_blocks(void *heap)
{
    unsigned char *blocks[SIZES];
    size_t total = 0;
    for (size_t i = 0; i < SIZES; i++) {
        blocks[i] = fqf_alloc_zero(heap, sizes[i], 1);
        assert_int_equal((uintptr_t)blocks[i] % 64, 0);
        assert_int_equal(count_bytes(blocks[i], sizes[i], 0), sizes[i]);
        memset(blocks[i], (int)i + 1, sizes[i]);
        total += sizes[i];
    }
    assert_in_range(fqf_heap_in_use(heap), total, total + total / 4);
    assert_int_equal(fqf_heap_peak(heap), fqf_heap_in_use(heap));
    /* Neither the order of allocation nor its reverse. */
    for (size_t step = 0; step < SIZES; step++) {
        size_t i = 3 * step % SIZES;
        assert_int_equal(count_bytes(blocks[i], sizes[i], i + 1), sizes[i]);
        fqf_free(heap, blocks[i]);
    }
    fqf_free(heap, NULL);
    assert_int_equal(fqf_heap_in_use(heap), 0);
    assert_true(fqf_heap_peak(heap) >= total);
    return FQF_OK;
}

/* The second round gets the first one's blocks, which are not zero any more. */
static void blocks_are_aligned_apart_and_zeroed(void **state)
{
    for (int round = 0; round < 2; round++)
        assert_int_equal(fqf_guard(*state, fill_blocks, *state, NULL), FQF_OK);
}

static fqf_status replace_blocks(void *heap)
{
    enum { SLOTS = 12 };
    unsigned char *blocks[SLOTS] = {0};
    size_t bytes[SLOTS] = {0};
    fqf_random random = fqf_random_seeded(1);
    for (int round = 0; round < 400; round++) {
        size_t i = fqf_random_word(&random) % SLOTS;
        assert_int_equal(count_bytes(blocks[i], bytes[i], i + 1), bytes[i]);
        fqf_free(heap, blocks[i]);
        bytes[i] = fqf_random_word(&random) % (6 * (size_t)MIB >> round % 9);
        blocks[i] = (round % 2 ? fqf_alloc : fqf_alloc_zero)(heap, bytes[i], 1);
        assert_true(round % 2 || count_bytes(blocks[i], bytes[i], 0) == bytes[i]);
        memset(blocks[i], (int)i + 1, bytes[i]);
    }
    for (size_t i = 0; i < SLOTS; i++)
        fqf_free(heap, blocks[i]);
    return FQF_OK;
}

/* With room to spare, with some, and with none, where pages go back to the system all the time. */
static void pages_pass_between_sizes_unharmed(void **state)
{
    const size_t targets[] = {0, 16 * (size_t)MIB, 1};
    for (size_t i = 0; i < sizeof targets / sizeof *targets; i++) {
        fqf_heap_set_target(*state, targets[i]);
        assert_int_equal(fqf_guard(*state, replace_blocks, *state, NULL), FQF_OK);
        assert_int_equal(fqf_heap_in_use(*state), 0);
    }
}

static fqf_status grow_by_words(void *heap)
{
    const uint32_t count = MIB;
    uint32_t *block = fqf_grow(heap, NULL, 1, sizeof *block);
    int moves = 0;
    for (uint32_t i = 0; i < count; i++) {
        uintptr_t before = (uintptr_t)block;
        block = fqf_grow(heap, block, i + 1, sizeof *block);
        moves += (uintptr_t)block != before;
        block[i] = i;
    }
    uint32_t kept = 0;
    while (kept < count && block[kept] == kept)
        kept++;
    assert_int_equal(kept, count);
    assert_in_range(moves, 1, 100);
    fqf_free(heap, block);
    return FQF_OK;
}

static void growth_keeps_the_contents_and_seldom_moves(void **state)
{
    assert_int_equal(fqf_guard(*state, grow_by_words, *state, NULL), FQF_OK);
    assert_int_equal(fqf_heap_in_use(*state), 0);
}

typedef struct {
    fqf_heap *heap;
    size_t count, size;
    int wanted, granted;
} demand;

/* Leaves its blocks to the heap's destruction, where a leak checker would miss any. */
static fqf_status take_blocks(void *argument)
{
    demand *d = argument;
    for (; d->granted < d->wanted; d->granted++)
        fqf_alloc(d->heap, d->count, d->size);
    return FQF_OK;
}

static void the_limit_unwinds_with_a_message(void **state)
{
    fqf_heap *heap = *state;
    fqf_error error;
    fqf_heap_set_limit(heap, 3 * (size_t)MIB);
    demand d = {heap, MIB, 1, 5, 0};
    assert_int_equal(fqf_guard(heap, take_blocks, &d, &error), FQF_NO_RESOURCE);
    assert_int_equal(d.granted, 3);
    assert_int_equal(fqf_heap_in_use(heap), 3 * MIB);
    assert_non_null(strstr(error.message, "not enough memory"));
    fqf_heap_set_limit(heap, 0);
    assert_int_equal(fqf_guard(heap, take_blocks, &d, NULL), FQF_OK);
    assert_int_equal(d.granted, 5);
}

static fqf_status churn(void *heap)
{
    for (size_t bytes = 1000; bytes <= MIB; bytes += bytes / 16)
        fqf_free(heap, fqf_alloc(heap, bytes, 1));
    return FQF_OK;
}

static void freed_blocks_do_not_count_against_the_limit(void **state)
{
    fqf_heap_set_limit(*state, MIB);
    assert_int_equal(fqf_guard(*state, churn, *state, NULL), FQF_OK);
}

static void sizes_that_overflow_are_refused(void **state)
{
    const size_t requests[][2] = {{SIZE_MAX, 1}, {SIZE_MAX / 2 + 2, 2}, {1UL << 32, 1UL << 32}};
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        demand d = {*state, requests[i][0], requests[i][1], 1, 0};
        assert_int_equal(fqf_guard(*state, take_blocks, &d, NULL), FQF_NO_RESOURCE);
    }
    assert_int_equal(fqf_heap_in_use(*state), 0);
}

static bool has_asked_enough(void *questions_left)
{
    return (*(int *)questions_left)-- == 0;
}

static void check_resident(char *block, size_t bytes)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    for (size_t at = page; at < bytes && !FQF_EXACT_BLOCKS; at += page) {
        unsigned char resident = 0;
        assert_int_equal(mincore(block + at - (uintptr_t)block % page, page, &resident), 0);
        assert_true(resident & 1);
    }
}

static fqf_status allocate_after_warming(void *heap)
{
    int questions_left = 4; /* one for each 2 MiB */
    fqf_heap_warm(heap, 33 * (size_t)MIB, has_asked_enough, &questions_left);
    assert_int_equal(questions_left, -1);
    assert_int_equal(fqf_heap_in_use(heap), 0);
    check_resident(fqf_alloc(heap, 6, MIB), 6 * (size_t)MIB);
    return FQF_OK;
}

static void the_next_block_gets_the_pages_of_a_warming_cut_short(void **state)
{
    assert_int_equal(fqf_guard(*state, allocate_after_warming, *state, NULL), FQF_OK);
}

/* The blocks that stay keep the freed ones apart. */
static fqf_status allocate_a_table_after_pieces(void *heap)
{
    enum { PIECES = 6 };
    const size_t bytes = 9 * (size_t)MIB, table_bytes = 64 * (size_t)MIB;
    unsigned char *blocks[2 * PIECES];
    for (int i = 0; i < 2 * PIECES; i++)
        memset(blocks[i] = fqf_alloc(heap, bytes, 1), i, bytes);
    for (int i = 0; i < 2 * PIECES; i += 2)
        fqf_free(heap, blocks[i]);
    char *table = fqf_alloc(heap, table_bytes, 1);
    check_resident(table, PIECES * 4 * (size_t)MIB);
    memset(table, 255, table_bytes);
    for (int i = 1; i < 2 * PIECES; i += 2)
        assert_int_equal(count_bytes(blocks[i], bytes, i), bytes);
    for (int i = 0; i < PIECES; i++)
        assert_int_equal(count_bytes(fqf_alloc_zero(heap, bytes, 1), bytes, 0), bytes);
    assert_int_equal(count_bytes((unsigned char *)table, table_bytes, 255), table_bytes);
    return FQF_OK;
}

static void a_table_gets_the_pages_of_smaller_blocks(void **state)
{
    assert_int_equal(fqf_guard(*state, allocate_a_table_after_pieces, *state, NULL), FQF_OK);
}

static fqf_status refuse(void *unused)
{
    (void)unused;
    return FQF_BAD_INPUT;
}

/* After an inner guard has ended, in either way, a failure must reach the outer one. */
static fqf_status fail_after_inner_guards(void *argument)
{
    demand *outer = argument;
    demand inner = {outer->heap, SIZE_MAX, 1, 1, 0};
    outer->granted += fqf_guard(outer->heap, take_blocks, &inner, NULL) == FQF_NO_RESOURCE;
    outer->granted += fqf_guard(outer->heap, refuse, NULL, NULL) == FQF_BAD_INPUT;
    fqf_heap_exhausted(outer->heap, 7 * (size_t)MIB);
}

static void guards_nest(void **state)
{
    fqf_error error;
    demand outer = {.heap = *state};
    assert_int_equal(fqf_guard(*state, fail_after_inner_guards, &outer, &error), FQF_NO_RESOURCE);
    assert_int_equal(outer.granted, 2);
    assert_non_null(strstr(error.message, "7.0 MiB"));
}

#define HEAP_TEST(test) cmocka_unit_test_setup_teardown(test, create_heap, destroy_heap)

int main(void)
{
    const struct CMUnitTest tests[] = {
        HEAP_TEST(blocks_are_aligned_apart_and_zeroed),
        HEAP_TEST(pages_pass_between_sizes_unharmed),
        HEAP_TEST(growth_keeps_the_contents_and_seldom_moves),
        HEAP_TEST(the_limit_unwinds_with_a_message),
        HEAP_TEST(freed_blocks_do_not_count_against_the_limit),
        HEAP_TEST(sizes_that_overflow_are_refused),
        HEAP_TEST(the_next_block_gets_the_pages_of_a_warming_cut_short),
        HEAP_TEST(a_table_gets_the_pages_of_smaller_blocks),
        HEAP_TEST(guards_nest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
