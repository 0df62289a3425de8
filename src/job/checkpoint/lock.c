/* Locking a folder of checkpoints. The lock ends with its process, except that NFS version 3 keeps
 * that of a host which has crashed. So the locked file names its holder, for the user to judge. */
#include "job/checkpoint/lock.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "job/progress.h"

static const char lock_name[] = "fqfactor.lock";

/* The ranks of a job that has been killed take a moment to go. */
enum { TRIES = 40, PAUSE_NANOSECONDS = 50000000 };

/* On a full disk the holder stays unnamed. */
static bool write_holder(int lock)
{
    char host[80] = "";
    char date[32] = "";
    time_t now = time(NULL);
    struct tm parts;
    (void)gethostname(host, sizeof host - 1);
    if (gmtime_r(&now, &parts))
        strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S UTC", &parts);
    return ftruncate(lock, 0) == 0 &&
           dprintf(lock, "process %ld on %s, since %s\n", (long)getpid(), host, date) > 0 &&
           fdatasync(lock) == 0;
}

static fqf_lock_holder read_holder(int lock)
{
    fqf_lock_holder holder = {""};
    ssize_t bytes = pread(lock, holder.text, sizeof holder.text - 1, 0);
    int length = 0;
    while (length < bytes && isprint((unsigned char)holder.text[length]))
        length++;
    holder.text[length] = '\0';
    return holder;
}

fqf_lock_holder fqf_lock_holder_of(int folder)
{
    int lock = openat(folder, lock_name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (lock < 0)
        return (fqf_lock_holder){""};
    const fqf_lock_holder holder = read_holder(lock);
    close(lock);
    return holder;
}

static fqf_status fail_in_use(int lock, const char *path, fqf_error *error)
{
    const fqf_lock_holder holder = read_holder(lock);
    return fqf_fail(error, FQF_NO_RESOURCE,
                    "the checkpoint folder %s is in use by another job (%s). If that job is gone, "
                    "as when NFS keeps the lock of a host that crashed, remove only the file %s "
                    "from the folder and run again",
                    path, holder.text[0] ? holder.text : "which has left no name", lock_name);
}

static fqf_status unwritable(const char *path, fqf_error *error)
{
    return fqf_fail(error, FQF_NO_RESOURCE, "cannot write in the checkpoint folder %s: %s", path,
                    strerror(errno));
}

fqf_status fqf_lock_probe(const char *path, fqf_error *error)
{
    char name[PATH_MAX + sizeof lock_name];
    snprintf(name, sizeof name, "%s/%s", path, lock_name);
    bool writable = access(name, W_OK) == 0 || (errno == ENOENT && access(path, W_OK) == 0);
    return writable ? FQF_OK : unwritable(path, error);
}

/* The file is open for writing, as NFS demands. */
fqf_status fqf_lock_take(int *lock, int folder, const fqf_job_options *options, fqf_poll poll,
                         fqf_error *error)
{
    const char *path = options->checkpoint;
    *lock = openat(folder, lock_name, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (*lock < 0)
        return unwritable(path, error);
    for (int tries = 0; flock(*lock, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK && errno != EINTR) {
            fqf_notify(options, "cannot lock %s (%s): make sure that no other job uses it", path,
                       strerror(errno));
            break;
        }
        if (tries == TRIES || fqf_poll_stops(poll)) {
            fqf_status status = fail_in_use(*lock, path, error);
            close(*lock);
            *lock = -1;
            return status;
        }
        nanosleep(&(struct timespec){0, PAUSE_NANOSECONDS}, NULL);
    }
    write_holder(*lock);
    return FQF_OK;
}

void fqf_lock_release(int lock)
{
    if (lock < 0)
        return;
    (void)!ftruncate(lock, 0);
    close(lock);
}
