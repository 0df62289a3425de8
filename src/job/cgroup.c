/* Finds the folders of this process's control groups, and reads their limits. */
#include "job/cgroup.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "job/system_file.h"

/* A visit to each group that may hold a limit of the controller. */
typedef struct {
    const char *root, *controller;
    void (*visit)(void *limits, const char *folder);
    void *limits;
} group_walk;

/* Overwrites the list, which has commas between its items. */
static bool lists(char *list, const char *item)
{
    while (list)
        if (strcmp(strsep(&list, ","), item) == 0)
            return true;
    return false;
}

/* The next word of a line of mountinfo, which writes a space as \040. Empty at the end. */
static char *next_word(char **line)
{
    char *word = *line;
    char *from = word;
    char *to = word;
    while (*from && *from != ' ' && *from != '\n') {
        if (*from == '\\' && strspn(from + 1, "01234567") >= 3) {
            *to++ = (char)strtol((char[]){from[1], from[2], from[3], '\0'}, NULL, 8);
            from += 4;
        } else {
            *to++ = *from++;
        }
    }
    *line = *from ? from + 1 : from;
    *to = '\0';
    return word;
}

typedef struct {
    const char *top; /* the group that is mounted: in a container, often not the highest */
    const char *point;
    int version; /* 0: it lacks the controller */
} cgroup_mount;

static cgroup_mount mount_of(char *line, const char *controller)
{
    cgroup_mount mount = {0};
    for (int skipped = 0; skipped < 3; skipped++)
        next_word(&line);
    mount.top = next_word(&line);
    mount.point = next_word(&line);
    while (*line && strcmp(next_word(&line), "-") != 0)
        continue;
    const char *type = next_word(&line);
    next_word(&line);
    if (strcmp(type, "cgroup2") == 0)
        mount.version = 2;
    else if (strcmp(type, "cgroup") == 0 && lists(next_word(&line), controller))
        mount.version = 1;
    return mount;
}

static void visit_with_ancestors(const group_walk *walk, cgroup_mount mount, const char *group)
{
    size_t hidden = strcmp(mount.top, "/") == 0 ? 0 : strlen(mount.top);
    if (strncmp(group, mount.top, hidden) != 0 || (group[hidden] && group[hidden] != '/'))
        return;
    char folder[PATH_MAX];
    int length = snprintf(folder, sizeof folder, "%s%s%s", walk->root, mount.point, group + hidden);
    if (length >= (int)sizeof folder)
        return;
    char *below = folder + strlen(walk->root) + strlen(mount.point);
    for (char *end = folder + length; end; end = strrchr(below, '/')) {
        *end = '\0';
        walk->visit(walk->limits, folder);
    }
}

static void visit_in_mounts(const group_walk *walk, int version, const char *group)
{
    FILE *file = fqf_system_open(walk->root, "proc/self/mountinfo");
    if (!file)
        return;
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, file) > 0;) {
        cgroup_mount mount = mount_of(line, walk->controller);
        if (mount.version == version)
            visit_with_ancestors(walk, mount, group);
    }
    free(line);
    (void)fclose(file);
}

static void visit_groups(const group_walk *walk)
{
    FILE *file = fqf_system_open(walk->root, "proc/self/cgroup");
    if (!file)
        return;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        char *group = line; /* after NUMBER:CONTROLLERS: */
        line[strcspn(line, "\n")] = '\0';
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        if (group && !*controllers)
            visit_in_mounts(walk, 2, group);
        else if (group && lists(controllers, walk->controller))
            visit_in_mounts(walk, 1, group);
    }
    (void)fclose(file);
}

/* Above memory.high a job is not killed, but all but stopped. Version 1 tells the limit of
 * ancestors that a container cannot see. */
static void lower_memory(void *limits, const char *folder)
{
    static const struct {
        const char *name, *key;
    } places[] = {{"memory.max", ""},
                  {"memory.high", ""},
                  {"memory.limit_in_bytes", ""},
                  {"memory.stat", "hierarchical_memory_limit "}};
    size_t *least = limits;
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        uint64_t limit = fqf_system_number(folder, places[i].name, places[i].key);
        if (limit > 0 && limit < *least)
            *least = limit;
    }
}

size_t fqf_cgroup_memory(const char *root)
{
    size_t least = SIZE_MAX;
    visit_groups(&(group_walk){root, "memory", lower_memory, &least});
    return least;
}

/* The group may run for `quota` microseconds in every `period`. 0 if it has no quota. */
static int quota_cores(const char *folder)
{
    uint64_t quota = 0, period = 0;
    char line[FQF_SYSTEM_LINE];
    if (fqf_system_line(line, folder, "cpu.max", "")) {
        char *rest = line;
        quota = strtoull(line, &rest, 10);
        period = strtoull(rest, NULL, 10);
    } else if ((quota = fqf_system_number(folder, "cpu.cfs_quota_us", ""))) {
        period = fqf_system_number(folder, "cpu.cfs_period_us", "");
    }
    if (!quota || !period || quota / period >= INT_MAX)
        return 0;
    return (int)((quota - 1) / period) + 1;
}

/* Containers see one group under different paths, but with the same inode. */
static void add_quota(void *limits, const char *folder)
{
    fqf_cpu_quotas *quotas = limits;
    int cores = quota_cores(folder);
    struct stat status;
    if (!cores || quotas->count == FQF_MOST_QUOTAS || stat(folder, &status) != 0)
        return;
    for (int i = 0; i < quotas->count; i++)
        if (quotas->entries[i].group == status.st_ino)
            return;
    quotas->entries[quotas->count++] = (fqf_cpu_quota){.group = status.st_ino, .cores = cores};
}

fqf_cpu_quotas fqf_cgroup_cpu_quotas(const char *root)
{
    fqf_cpu_quotas quotas = {0};
    visit_groups(&(group_walk){root, "cpu", add_quota, &quotas});
    return quotas;
}

int fqf_cores_within_quotas(int cores, const fqf_cpu_quotas *quotas)
{
    for (int i = 0; i < quotas->count; i++)
        if (quotas->entries[i].cores < cores)
            cores = quotas->entries[i].cores;
    return cores;
}
