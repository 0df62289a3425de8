/* The room for a node's shared memory, and its mapping. */
#include "mpi/region.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/pages.h"
#include "job/system_file.h"

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* A site that has told Open MPI where shared windows go has named the right place for this too. */
const char *fqf_region_folder(void)
{
    const char *chosen = getenv("OMPI_MCA_osc_sm_backing_directory");
    return chosen ? chosen : "/dev/shm";
}

uint64_t fqf_folder_room(const char *folder)
{
    struct statvfs status;
    if (access(folder, W_OK) != 0 || statvfs(folder, &status) != 0)
        return 0;
    return (uint64_t)status.f_bavail * status.f_frsize;
}

#ifdef OPEN_MPI
/* The size of a rank's message buffer, if that lies in the same file system. It depends on Open
 * MPI's version and settings. The files are named vader_segment.* or sm_segment.*. */
static uint64_t message_buffer_bytes(void)
{
    struct stat folder, file;
    FILE *maps = fqf_system_open("/proc/self", "maps");
    if (!maps)
        return 16 << 20;
    uint64_t largest = 0;
    for (char line[PATH_MAX]; fgets(line, sizeof line, maps);) {
        line[strcspn(line, "\n")] = '\0';
        const char *path = strchr(line, '/');
        if (path && strstr(path, "_segment.") && stat(path, &file) == 0 &&
            stat(fqf_region_folder(), &folder) == 0 && file.st_dev == folder.st_dev &&
            (uint64_t)file.st_size > largest)
            largest = (uint64_t)file.st_size;
    }
    (void)fclose(maps);
    return largest;
}
#else
static uint64_t message_buffer_bytes(void)
{
    return 4 << 20;
}
#endif

/* MPI's buffers fill up only later, and a sixteenth is left for others. */
static uint64_t room_for_file(int local_ranks)
{
    uint64_t room = fqf_folder_room(fqf_region_folder()) / 16 * 15;
    room -= smaller(room, local_ranks * message_buffer_bytes());
    struct rlimit file_size;
    return getrlimit(RLIMIT_FSIZE, &file_size) == 0 ? smaller(room, file_size.rlim_cur) : room;
}

/* Address space in which `bytes` can begin at a huge page. */
static char *reserve(size_t bytes)
{
    void *start = mmap(NULL, bytes + FQF_HUGE_PAGE, PROT_NONE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

static bool fits_address_space(size_t bytes)
{
    char *trial = reserve(bytes);
    return trial && munmap(trial, bytes + FQF_HUGE_PAGE) == 0;
}

uint64_t fqf_region_room(uint64_t wanted, int local_ranks)
{
    uint64_t room = smaller(wanted, room_for_file(local_ranks));
    const char *limit = getenv("FQFACTOR_SHM_LIMIT");
    char *end = NULL;
    uint64_t limit_bytes = limit ? strtoull(limit, &end, 10) : 0;
    if (limit && end != limit && !*end)
        room = smaller(room, limit_bytes);
    while (room && !fits_address_space(room))
        room /= 2;
    return room;
}

/* A huge page needs the address and the offset in the file to agree modulo its size. */
static int map_file(fqf_region *region, int descriptor, size_t bytes)
{
    char *reserved = reserve(bytes);
    if (!reserved)
        return errno;
    *region = (fqf_region){.base = reserved + -(uintptr_t)reserved % FQF_HUGE_PAGE,
                           .reserved = reserved,
                           .reserved_bytes = bytes + FQF_HUGE_PAGE};
    if (bytes > 0 && mmap(region->base, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED,
                          descriptor, 0) == MAP_FAILED)
        return errno;
    (void)madvise(region->base, bytes, MADV_HUGEPAGE);
    return 0;
}

typedef struct {
    int error;
    char path[PATH_MAX];
} shared_file;

/* Returns its descriptor, or -1. */
static int create_file(shared_file *file, size_t bytes)
{
    (void)snprintf(file->path, sizeof file->path, "%s/fqfactor-XXXXXX", fqf_region_folder());
    int descriptor = mkostemp(file->path, O_CLOEXEC);
    if (descriptor < 0 || ftruncate(descriptor, (off_t)bytes) != 0)
        file->error = errno;
    return descriptor;
}

int fqf_region_open(fqf_region *region, MPI_Comm local, size_t bytes)
{
    int rank = 0;
    MPI_Comm_rank(local, &rank);
    shared_file file = {0};
    int descriptor = rank == 0 ? create_file(&file, bytes) : -1;
    MPI_Bcast(&file, sizeof file, MPI_BYTE, 0, local);
    if (rank > 0 && !file.error && (descriptor = open(file.path, O_RDWR | O_CLOEXEC)) < 0)
        file.error = errno;
    MPI_Barrier(local);
    if (descriptor < 0)
        return file.error;
    if (rank == 0)
        (void)unlink(file.path);
    int error = file.error ? file.error : map_file(region, descriptor, bytes);
    (void)close(descriptor);
    return error;
}

void fqf_region_close(fqf_region *region)
{
    if (region->reserved)
        (void)munmap(region->reserved, region->reserved_bytes);
    *region = (fqf_region){0};
}
