/* The limits of cgroups and the cores of hardware threads, from mock copies of Linux's files. */
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "job/cgroup.h"
#include "job/machine.h"
#include "job/system_file.h"
#include "support/cmocka.h"
#include "support/cpus.h"

#define OTHER_MOUNTS                                                                               \
    "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"                                      \
    "31 22 0:28 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n"
#define VERSION_1(top, point) "35 31 0:32 " top " " point " rw shared:9 - cgroup cgroup rw,memory\n"
#define VERSION_2(top, point) "41 31 0:38 " top " " point " rw - cgroup2 cgroup2 rw,nsdelegate\n"
#define UNLIMITED "9223372036854771712\n"

typedef struct {
    const char *name;
    size_t limit;
    const char *groups, *mounts;
    struct {
        const char *path, *text;
    } files[5];
} layout;

static const layout layouts[] = {
    {"version 2, on the group itself",
     5000,
     "0::/user/job\n",
     OTHER_MOUNTS VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/user/job/memory.max", "5000\n"},
      {"sys/fs/cgroup/user/memory.max", "7000\n"},
      {"sys/fs/cgroup/user/other/memory.max", "1000\n"}}},
    {"version 2, on an ancestor, above 32 bits",
     (size_t)6 << 30,
     "0::/slurm/job_7/step_0/task_3\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/slurm/job_7/step_0/task_3/memory.max", "max\n"},
      {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "8589934592\n"},
      {"sys/fs/cgroup/slurm/job_7/memory.max", "6442450944\n"}}},
    {"version 2, throttled below its maximum",
     3000,
     "0::/job\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/job/memory.max", "max\n"}, {"sys/fs/cgroup/job/memory.high", "3000\n"}}},
    {"version 2, in a namespace",
     4000,
     "0::/\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/memory.max", "4000\n"}, {"sys/fs/memory.max", "1\n"}}},
    {"version 2, without a limit",
     SIZE_MAX,
     "0::/job\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/job/memory.max", "max\n"}, {"sys/fs/cgroup/job/memory.high", ""}}},
    {"version 2 beside version 1, with a colon in its name",
     2000,
     "1:cpu:/\n0::/a:memory:b\n",
     OTHER_MOUNTS VERSION_2("/", "/sys/fs/cgroup/unified"),
     {{"sys/fs/cgroup/unified/a:memory:b/memory.max", "2000\n"}}},
    {"version 1, on an ancestor",
     6000,
     "5:cpu:/small\n4:memory:/slurm/job_7/step_0\n0::/\n",
     OTHER_MOUNTS VERSION_1("/", "/sys/fs/cgroup/memory") VERSION_2("/", "/sys/fs/cgroup/unified"),
     {{"sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", UNLIMITED},
      {"sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "6000\n"},
      {"sys/fs/cgroup/memory/memory.limit_in_bytes", UNLIMITED},
      {"sys/fs/cgroup/memory/small/memory.limit_in_bytes", "1000\n"}}},
    {"version 1, nested in a container",
     2000,
     "4:memory:/docker/abc/job\n",
     VERSION_1("/docker/abc", "/sys/fs/cgroup/memory"),
     {{"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000\n"},
      {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9000\n"}}},
    {"version 1, on an ancestor outside the container",
     3000,
     "4:memory:/pod/abc\n",
     VERSION_1("/pod/abc", "/sys/fs/cgroup/memory"),
     {{"sys/fs/cgroup/memory/memory.limit_in_bytes", UNLIMITED},
      {"sys/fs/cgroup/memory/memory.stat", "rss 12\nhierarchical_memory_limit 3000\n"}}},
    {"version 1, mounted elsewhere with other controllers",
     7000,
     "2:cpuset,memory,pids:/job\n",
     "35 31 0:32 / /dev/all\\040groups rw - cgroup none rw,cpuset,memory,pids\n",
     {{"dev/all groups/job/memory.limit_in_bytes", "7000\n"}}},
    {"mounts of other groups",
     SIZE_MAX,
     "4:memory:/job12\n",
     VERSION_1("/job1", "/first") VERSION_1("/job12/inner", "/second"),
     {{"first/memory.limit_in_bytes", "1000\n"},
      {"first2/memory.limit_in_bytes", "1000\n"},
      {"second/memory.limit_in_bytes", "1000\n"}}},
    {"lines that are cut short", SIZE_MAX, "\n4\n4:memory\n0::/", "\n1 2\n1 2 3 / /\\04 -", {{0}}},
    {"no mounts", SIZE_MAX, "0::/\n", NULL, {{0}}},
    {"no cgroups", SIZE_MAX, NULL, NULL, {{0}}},
};

/* Here the limit is in cores, of 64. */
static const layout quota_layouts[] = {
    {"version 2, rounded up",
     2,
     "0::/\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/cpu.max", "150000 100000\n"}}},
    {"version 2, a small part of a core",
     1,
     "0::/\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/cpu.max", "1000 100000\n"}}},
    {"version 2, on an ancestor",
     4,
     "0::/pods/pod/job\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/pods/pod/job/cpu.max", "max 100000\n"},
      {"sys/fs/cgroup/pods/pod/cpu.max", "800000 100000\n"},
      {"sys/fs/cgroup/pods/cpu.max", "200000 50000\n"}}},
    {"version 2, above the machine's cores",
     64,
     "0::/\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/cpu.max", "17592186044415 1000\n"}}},
    {"version 1, on an ancestor",
     3,
     "3:cpuset:/small\n2:cpu,cpuacct:/docker/abc\n",
     "31 22 0:28 / /cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n",
     {{"cpu,cpuacct/docker/abc/cpu.cfs_quota_us", "-1\n"},
      {"cpu,cpuacct/docker/cpu.cfs_quota_us", "300000\n"},
      {"cpu,cpuacct/docker/cpu.cfs_period_us", "100000\n"},
      {"cpu,cpuacct/small/cpu.cfs_quota_us", "100000\n"},
      {"cpu,cpuacct/small/cpu.cfs_period_us", "100000\n"}}},
    {"version 1, without a quota",
     64,
     "1:cpu:/\n",
     OTHER_MOUNTS,
     {{"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
      {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}}},
    {"no period",
     64,
     "0::/\n",
     VERSION_2("/", "/sys/fs/cgroup"),
     {{"sys/fs/cgroup/cpu.max", "100000\n"}}},
};

static void write_file(const char *root, const char *name, const char *text)
{
    if (!text)
        return;
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void check_layouts(const layout *first, size_t count, size_t (*limit_of)(const char *root))
{
    for (const layout *l = first; l < first + count; l++) {
        char root[] = "/tmp/fqfactor-cgroup-XXXXXX";
        assert_non_null(mkdtemp(root));
        write_file(root, "proc/self/cgroup", l->groups);
        write_file(root, "proc/self/mountinfo", l->mounts);
        for (size_t i = 0; i < sizeof l->files / sizeof *l->files; i++)
            write_file(root, l->files[i].path, l->files[i].text);
        size_t limit = limit_of(root);
        assert_int_equal(nftw(root, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
        if (limit != l->limit)
            fail_msg("%s: %zu, not %zu", l->name, limit, l->limit);
    }
}

static void finds_the_least_limit_that_applies(void **state)
{
    (void)state;
    check_layouts(layouts, sizeof layouts / sizeof *layouts, fqf_cgroup_memory);
}

static size_t cores_of_64(const char *root)
{
    fqf_cpu_quotas quotas = fqf_cgroup_cpu_quotas(root);
    return (size_t)fqf_cores_within_quotas(64, &quotas);
}

static void finds_the_least_quota_that_applies(void **state)
{
    (void)state;
    check_layouts(quota_layouts, sizeof quota_layouts / sizeof *quota_layouts, cores_of_64);
}

/* CPUs 0 to 3 are numbered as on x86, and 4 to 7 as on POWER. Nothing is known of CPU 8. */
static void the_hardware_threads_of_a_core_count_once(void **state)
{
    (void)state;
    const char *siblings[] = {"0,2\n", "1,3\n", "0,2\n", "1,3\n",
                              "4-7\n", "4-7\n", "4-7\n", "4-7\n"};
    const unsigned cases[][2] = {{0x1ff, 0x113}, {0x005, 0x001}, {0x00c, 0x003}, {0x0c0, 0x010}};
    char root[] = "/tmp/fqfactor-topology-XXXXXX", name[128];
    assert_non_null(mkdtemp(root));
    for (int cpu = 0; cpu < 8; cpu++) {
        (void)snprintf(name, sizeof name,
                       "sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", cpu);
        write_file(root, name, siblings[cpu]);
    }
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cpu_set_t cpus = cpus_of(cases[i][0]), expected = cpus_of(cases[i][1]);
        cpu_set_t cores = fqf_machine_cores_of(root, &cpus);
        assert_true(CPU_EQUAL(&cores, &expected));
    }
    assert_int_equal(nftw(root, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
}

/* The limit is set a gibibyte above what is mapped, which under a sanitizer is terabytes. */
static void reserved_address_space_is_no_memory(void **state)
{
    (void)state;
    const size_t mebibyte = 1 << 20;
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_AS, &before), 0);
    if (fqf_machine_mapping_limit() != SIZE_MAX)
        skip();
    assert_int_equal(fqf_machine_most_workers(), INT_MAX);
    assert_int_equal(unsetenv("MALLOC_ARENA_MAX"), 0);
    size_t mapped = 1024 * fqf_system_number("/proc/self", "status", "VmSize:");
    struct rlimit lower = {mapped + 1024 * mebibyte, before.rlim_max};
    assert_int_equal(setrlimit(RLIMIT_AS, &lower), 0);
    size_t memory = fqf_machine_mapping_limit();
    int workers = fqf_machine_most_workers();
    void *reserved = mmap(NULL, 512 * mebibyte, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    size_t left = fqf_machine_mapping_limit();
    assert_int_equal(setrlimit(RLIMIT_AS, &before), 0);
    assert_int_equal(munmap(reserved, 512 * mebibyte), 0);
    assert_in_range(memory - left, 500 * mebibyte, 524 * mebibyte);
    assert_in_range(workers, 1, 3);
}

static void the_memory_is_within_the_real_limit(void **state)
{
    (void)state;
    assert_in_range(fqf_machine_memory(), 1, fqf_cgroup_memory(""));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(finds_the_least_limit_that_applies),
                                       cmocka_unit_test(finds_the_least_quota_that_applies),
                                       cmocka_unit_test(the_hardware_threads_of_a_core_count_once),
                                       cmocka_unit_test(reserved_address_space_is_no_memory),
                                       cmocka_unit_test(the_memory_is_within_the_real_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
