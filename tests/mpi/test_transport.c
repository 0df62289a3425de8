/* The transport on real ranks. With the argument `huge`, only a message above 2 GB. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "mpi/cores.h"
#include "mpi/scarcity.h"
#include "mpi/transport.h"
#include "support/cmocka.h"
#include "support/cpus.h"

#define MEBIBYTE ((size_t)1 << 20)

enum { SMALL_PIECE = 50000 };

static unsigned char pattern(size_t index, int label)
{
    return (unsigned char)(index % 251 + (index >> 16) + label);
}

static unsigned char *patterned(size_t size, int label)
{
    unsigned char *bytes = malloc(size + 1);
    for (size_t i = 0; bytes && i < size; i++)
        bytes[i] = pattern(i, label);
    assert_non_null(bytes);
    return bytes;
}

static void send_pattern(const fqf_transport *transport, int to, size_t size, int label)
{
    assert_true(transport->send(transport->context, to, patterned(size, label), size, NULL));
}

static fqf_receipt await_receipt(const fqf_transport *transport, fqf_arrival *arrival)
{
    for (double start = fqf_clock();;) {
        const fqf_receipt receipt = transport->receive(transport->context, arrival);
        if (receipt != FQF_RECEIVED_NOTHING)
            return receipt;
        transport->pause(transport->context, fqf_clock() - start);
    }
}

static unsigned char *await_message(const fqf_transport *transport, int *from, size_t *size)
{
    fqf_arrival arrival;
    assert_int_equal(await_receipt(transport, &arrival), FQF_RECEIVED_MESSAGE);
    *from = arrival.from;
    *size = arrival.size;
    return arrival.bytes;
}

static void check_and_free(unsigned char *bytes, size_t size, int label)
{
    size_t wrong = 0;
    for (size_t i = 0; i < size; i++)
        wrong += bytes[i] != pattern(i, label);
    free(bytes);
    assert_int_equal(wrong, 0);
}

static void expect_pattern(const fqf_transport *transport, int sender, size_t size, int label)
{
    int from = -1;
    size_t received = 0;
    unsigned char *bytes = await_message(transport, &from, &received);
    check_and_free(bytes, received, label);
    assert_int_equal(from, sender);
    assert_int_equal(received, size);
}

static int open_transport(void **state)
{
    *state = (void *)fqf_mpi_transport_open(MPI_COMM_WORLD, SMALL_PIECE);
    return 0;
}

static int close_transport(void **state)
{
    fqf_mpi_transport_close(*state);
    return unsetenv("FQFACTOR_SHM_LIMIT");
}

/* Every rank writes to every rank and flushes before it reads, and short messages follow long. */
static void messages_arrive_whole_and_in_order(void **state)
{
    const fqf_transport *transport = *state;
    const size_t piece = SMALL_PIECE;
    const size_t sizes[] = {40 * piece + 7, 0, 1, piece - 1, piece, 8, piece + 1, 2 * piece, 3};
    const int count = sizeof sizes / sizeof *sizes;
    for (int i = 0; i < count; i++)
        for (int to = 0; to < transport->ranks; to++)
            send_pattern(transport, to, sizes[i], transport->rank * count + i);
    transport->flush(transport->context);

    int seen[64] = {0};
    assert_in_range(transport->ranks, 2, 64);
    for (int i = 0; i < count * transport->ranks; i++) {
        int from = -1;
        size_t size = 0;
        unsigned char *bytes = await_message(transport, &from, &size);
        check_and_free(bytes, size, from * count + seen[from]);
        assert_int_equal(size, sizes[seen[from]++]);
    }
}

static void unread_messages_do_not_reach_the_next_transport(void **state)
{
    const fqf_transport *old = *state;
    int next = (old->rank + 1) % old->ranks, previous = (old->rank + old->ranks - 1) % old->ranks;
    send_pattern(old, next, MEBIBYTE, 1);
    send_pattern(old, next, 10, 2);
    close_transport(state);
    open_transport(state);
    send_pattern(*state, next, 20, 3);
    expect_pattern(*state, previous, 20, 3);
}

static void the_callers_messages_are_left_alone(void **state)
{
    const fqf_transport *transport = *state;
    int sent = 41, received = 0;
    MPI_Request request;
    MPI_Isend(&sent, 1, MPI_INT, transport->rank, 0, MPI_COMM_WORLD, &request);
    send_pattern(transport, transport->rank, 100, 5);
    expect_pattern(transport, transport->rank, 100, 5);
    MPI_Recv(&received, 1, MPI_INT, transport->rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    assert_int_equal(received, sent);
}

/* MPI's profiling interface lets this take the place of its own function. */
static bool tests_fail;
static int tests_made;

int MPI_Test(MPI_Request *request, int *flag, MPI_Status *status)
{
    tests_made++;
    *flag = 0;
    return tests_fail ? MPI_SUCCESS : PMPI_Test(request, flag, status);
}

static void a_look_at_many_unfinished_messages_tests_few(void **state)
{
    const fqf_transport *transport = *state;
    const int count = 200 * transport->ranks;
    tests_fail = true;
    for (int i = 0; i < count; i++)
        send_pattern(transport, i % transport->ranks, 100, 7);
    for (int look = 0; look < 10; look++) {
        fqf_arrival arrival;
        tests_made = 0;
        assert_int_equal(transport->receive(transport->context, &arrival), FQF_RECEIVED_NOTHING);
        assert_in_range(tests_made, 1, 5);
    }
    tests_fail = false;
    for (int i = 0; i < count; i++) {
        int from = -1;
        size_t size = 0;
        check_and_free(await_message(transport, &from, &size), 100, 7);
    }
}

static fqf_head patterned_head(int label)
{
    fqf_head head;
    for (size_t i = 0; i < sizeof head; i++)
        head.bytes[i] = pattern(i, label);
    return head;
}

static void check_head(const fqf_arrival *arrival, int label)
{
    const fqf_head head = patterned_head(label);
    assert_null(arrival->bytes);
    assert_memory_equal(&arrival->head, &head, sizeof head);
}

/* Rank 0 answers each vital message, so that no more than one waits. */
static void a_receiver_without_memory_keeps_only_vital_heads(void **state)
{
    const fqf_transport *transport = *state;
    const size_t sizes[] = {FQF_HEAD_BYTES, SMALL_PIECE, SMALL_PIECE + 1, 20 * (size_t)SMALL_PIECE};
    for (int round = 0; round < 40 && transport->rank < 2; round++) {
        const size_t size = sizes[round % 4];
        const fqf_head head = patterned_head(round);
        if (transport->rank == 1) {
            expect_pattern(transport, 0, 1, round);
            send_pattern(transport, 0, size, 0);
            assert_true(
                transport->send(transport->context, 0, patterned(size, round), size, &head));
            continue;
        }
        send_pattern(transport, 1, 1, round);
        scarcity_after(0);
        fqf_arrival arrival;
        assert_int_equal(await_receipt(transport, &arrival), FQF_RECEIVED_LOSS);
        assert_int_equal(arrival.size, size);
        while (await_receipt(transport, &arrival) == FQF_RECEIVED_LOSS)
            continue;
        scarcity_end();
        check_head(&arrival, round);
    }
}

/* Each rank waits in its send while the one before it does. */
static void senders_without_memory_send_only_vital_heads(void **state)
{
    const fqf_transport *transport = *state;
    const int rank = transport->rank, ranks = transport->ranks, next = (rank + 1) % ranks;
    const fqf_head head = patterned_head(rank);
    unsigned char *plain = patterned(MEBIBYTE, 0), *vital = patterned(MEBIBYTE, rank);
    scarcity_after(0);
    assert_false(transport->send(transport->context, next, plain, MEBIBYTE, NULL));
    assert_false(transport->send(transport->context, next, vital, MEBIBYTE, &head));
    assert_false(transport->send(transport->context, next, NULL, MEBIBYTE, &head));
    for (int i = 0; i < 2; i++) {
        fqf_arrival arrival;
        assert_int_equal(await_receipt(transport, &arrival), FQF_RECEIVED_MESSAGE);
        check_head(&arrival, (rank + ranks - 1) % ranks);
    }
    scarcity_end();
}

static struct rusage own_usage(void)
{
    struct rusage usage;
    assert_int_equal(getrusage(RUSAGE_THREAD, &usage), 0);
    return usage;
}

/* A sleep is a voluntary context switch; spinning and yielding are not. */
static void an_idle_rank_sleeps(void **state)
{
    const fqf_transport *transport = *state;
    long before = own_usage().ru_nvcsw;
    for (int i = 0; i < 20; i++)
        transport->pause(transport->context, 1.0);
    assert_true(own_usage().ru_nvcsw - before >= 10);
}

/* Each rank marks both ends of the memory and tells the next, which must then see the marks. */
static void check_shared(const fqf_transport *transport, const fqf_shared_memory *memory)
{
    int rank = transport->rank, ranks = transport->ranks, previous = (rank + ranks - 1) % ranks;
    unsigned char *bytes = memory->base;
    assert_non_null(bytes);
    assert_int_equal((uintptr_t)bytes % 64, 0);
    bytes[rank] = bytes[memory->bytes - 1 - rank] = (unsigned char)(rank + 1);
    send_pattern(transport, (rank + 1) % ranks, 1, 0);
    expect_pattern(transport, previous, 1, 0);
    assert_int_equal(bytes[previous], previous + 1);
    assert_int_equal(bytes[memory->bytes - 1 - previous], previous + 1);
    for (int i = 0; i < ranks; i++) {
        assert_int_equal(transport->node_of[i], 0);
        assert_int_equal(memory->domain_of[i], 0);
    }
    transport->unshare(transport->context);
}

static void memory_is_shared_and_costs_only_what_is_touched(void **state)
{
    const fqf_transport *transport = *state;
    const size_t sizes[] = {1000, 16 * MEBIBYTE + 1};
    for (int i = 0; i < 2; i++) {
        fqf_shared_memory memory;
        long faults = own_usage().ru_minflt;
        transport->share(transport->context, sizes[i], sizes[i], &memory);
        assert_int_equal(memory.bytes, sizes[i]);
        assert_string_equal(memory.notice, "");
        check_shared(transport, &memory);
        if (i == 1)
            assert_in_range(own_usage().ru_minflt - faults, 0, sizes[i] / 4096 / 2);
    }
}

/* Only the last rank is short of room, and all must come to the same answer. */
static fqf_shared_memory share_with_one_mebibyte(const fqf_transport *transport, size_t least)
{
    if (transport->rank == transport->ranks - 1)
        setenv("FQFACTOR_SHM_LIMIT", "1048576", 1);
    fqf_shared_memory memory;
    transport->share(transport->context, 8 * MEBIBYTE, least, &memory);
    assert_int_equal(memory.notice[0] != 0, transport->rank == 0);
    return memory;
}

static void little_room_gives_a_smaller_region(void **state)
{
    fqf_shared_memory memory = share_with_one_mebibyte(*state, MEBIBYTE);
    assert_int_equal(memory.bytes, MEBIBYTE);
    check_shared(*state, &memory);
}

static void too_little_room_gives_private_copies(void **state)
{
    const fqf_transport *transport = *state;
    fqf_shared_memory memory = share_with_one_mebibyte(transport, MEBIBYTE + 1);
    assert_null(memory.base);
    assert_int_equal(memory.bytes, 8 * MEBIBYTE);
    for (int i = 0; i < transport->ranks; i++)
        assert_int_equal(memory.domain_of[i], i);
    transport->unshare(transport->context);
}

static void more_than_the_machine_has_is_cut_down(void **state)
{
    const fqf_transport *transport = *state;
    const size_t petabyte = (size_t)1 << 50;
    fqf_shared_memory memory;
    transport->share(transport->context, petabyte, MEBIBYTE, &memory);
    assert_in_range(memory.bytes, MEBIBYTE, petabyte - 1);
    check_shared(transport, &memory);
}

static void ranks_do_not_oversubscribe(void **state)
{
    const fqf_transport *transport = *state;
    int total = 0, cores = (int)sysconf(_SC_NPROCESSORS_ONLN);
    MPI_Allreduce(&transport->cores, &total, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    assert_true(transport->cores >= 1);
    assert_in_range(total, 1, cores > transport->ranks ? cores : transport->ranks);
}

static void cores_are_dealt_by_affinity_and_quota(void **state)
{
    (void)state;
    const fqf_cpu_quotas none = {0}, four = {1, {{1, 4}}}, one = {1, {{1, 1}}};
    const fqf_cpu_quotas other_four = {1, {{2, 4}}}, nested = {2, {{3, 1}, {1, 4}}};
    const struct {
        unsigned masks[3];
        int shares[3];
        fqf_cpu_quotas quotas[3];
    } cases[] = {{{0xff, 0xff, 0xff}, {3, 3, 2}, {none, none, none}},
                 {{0x0f, 0xf0, 0x0f}, {2, 4, 2}, {none, none, none}},
                 {{0x01, 0x02, 0x04}, {1, 1, 1}, {none, none, none}},
                 {{0x03, 0x03, 0x03}, {1, 1, 1}, {none, none, none}},
                 {{0xffff, 0xffff, 0xffff}, {2, 1, 1}, {four, four, four}},
                 {{0xffff, 0xffff, 0xffff}, {1, 1, 1}, {one, one, one}},
                 {{0xffff, 0xffff, 0xffff}, {2, 4, 2}, {four, other_four, four}},
                 {{0xffff, 0xffff, 0xffff}, {1, 2, 5}, {nested, four, none}}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        fqf_rank_cores ranks[3];
        for (int rank = 0; rank < 3; rank++)
            ranks[rank] = (fqf_rank_cores){.cores = cpus_of(cases[i].masks[rank]),
                                           .quotas = cases[i].quotas[rank]};
        fqf_deal_cores(ranks, 3);
        for (int rank = 0; rank < 3; rank++)
            assert_int_equal(ranks[rank].share, cases[i].shares[rank]);
    }
}

/* The last rank has no descriptor left for the file. */
static void a_rank_that_cannot_map_gives_all_private_copies(void **state)
{
    const fqf_transport *transport = *state;
    struct rlimit files;
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &files), 0);
    fqf_shared_memory memory;
    transport->share(transport->context, MEBIBYTE, MEBIBYTE, &memory); /* MPI connects the ranks */
    if (transport->rank == transport->ranks - 1)
        assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){3, files.rlim_max}), 0);
    transport->share(transport->context, MEBIBYTE, MEBIBYTE, &memory);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &files), 0);
    assert_null(memory.base);
    assert_int_equal(memory.domain_of[1], 1);
    assert_int_equal(strstr(memory.notice, "open files") != NULL, transport->rank == 0);
    transport->unshare(transport->context);
}

static void a_message_above_two_gigabytes_arrives(void **state)
{
    (void)state;
    const size_t size = 2048 * MEBIBYTE + 12345;
    const fqf_transport *transport = fqf_mpi_transport_open(MPI_COMM_WORLD, FQF_MPI_PIECE_BYTES);
    if (transport->rank == 0)
        send_pattern(transport, 1, size, 9);
    if (transport->rank == 1)
        expect_pattern(transport, 0, size, 9);
    fqf_mpi_transport_close(transport);
}

#define ON_A_TRANSPORT(test) cmocka_unit_test_setup_teardown(test, open_transport, close_transport)

int main(int argc, char **argv)
{
    const struct CMUnitTest huge[] = {cmocka_unit_test(a_message_above_two_gigabytes_arrives)};
    const struct CMUnitTest tests[] = {
        ON_A_TRANSPORT(messages_arrive_whole_and_in_order),
        ON_A_TRANSPORT(unread_messages_do_not_reach_the_next_transport),
        ON_A_TRANSPORT(the_callers_messages_are_left_alone),
        ON_A_TRANSPORT(a_look_at_many_unfinished_messages_tests_few),
        ON_A_TRANSPORT(a_receiver_without_memory_keeps_only_vital_heads),
        ON_A_TRANSPORT(senders_without_memory_send_only_vital_heads),
        ON_A_TRANSPORT(an_idle_rank_sleeps),
        ON_A_TRANSPORT(memory_is_shared_and_costs_only_what_is_touched),
        ON_A_TRANSPORT(little_room_gives_a_smaller_region),
        ON_A_TRANSPORT(too_little_room_gives_private_copies),
        ON_A_TRANSPORT(more_than_the_machine_has_is_cut_down),
        ON_A_TRANSPORT(ranks_do_not_oversubscribe),
        ON_A_TRANSPORT(a_rank_that_cannot_map_gives_all_private_copies),
        cmocka_unit_test(cores_are_dealt_by_affinity_and_quota),
    };
    /* A rank that went on to its next test after a failure would leave the others waiting. */
    setenv("CMOCKA_TEST_ABORT", "1", 1);
    MPI_Init(&argc, &argv);
    int failed = argc > 1 && strcmp(argv[1], "huge") == 0
                     ? cmocka_run_group_tests(huge, NULL, NULL)
                     : cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
