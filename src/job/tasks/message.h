/* What ranks say to each other. It names shapes and carries plain coefficients, which mean the same
 * to every kernel set. All ranks run one build on one byte order. */
#ifndef FQF_JOB_TASKS_MESSAGE_H
#define FQF_JOB_TASKS_MESSAGE_H

#include "job/stats.h"
#include "job/tasks/layout.h"
#include "job/tasks/task.h"

typedef enum {
    /* The start and end of a job. */
    FQF_MESSAGE_START,   /* to a worker: `setup`, with the words of the field attached */
    FQF_MESSAGE_KERNELS, /* from a domain's lowest rank to its others: setup.kernels */
    FQF_MESSAGE_READY,
    FQF_MESSAGE_STOP,    /* to a worker: `ending`. One that has started says goodbye */
    FQF_MESSAGE_FAILURE, /* from a worker */
    FQF_MESSAGE_GOODBYE, /* `stats`, with the timeline attached */

    /* Tasks. */
    FQF_MESSAGE_TASK,         /* with the input, and its names attached */
    FQF_MESSAGE_CANCEL,       /* the task of that id is no longer needed */
    FQF_MESSAGE_SHARES,       /* the task in hand, if any, has these from now on */
    FQF_MESSAGE_CLOSE_WINDOW, /* no later task reads what it holds */
    FQF_MESSAGE_RESULT,       /* to the coordinator, with the output, and its labels attached */

    /* Stored polynomials. */
    FQF_MESSAGE_STORE,   /* to the holder: `stored`, with the polynomial */
    FQF_MESSAGE_STORED,  /* from there to the coordinator, if stored.reports */
    FQF_MESSAGE_FETCH,   /* to the holder, who answers once it has the polynomial */
    FQF_MESSAGE_FETCHED, /* that answer */
    FQF_MESSAGE_FORGET,  /* to the holder */

    /* Tables for composition. The first three are to all owners, from the coordinator or a task. */
    FQF_MESSAGE_MATRIX, /* with the modulus; from a task, also the base */
    FQF_MESSAGE_RUN,    /* from a task, with the argument unless that is the last result */
    FQF_MESSAGE_DROP,
    FQF_MESSAGE_EXCHANGE, /* between owners */
    FQF_MESSAGE_ANSWER    /* to the task, with the result. Only fetch.matrix names the table */
} fqf_message_type;

typedef struct {
    size_t wanted_bytes, least_bytes; /* of the window */
    size_t private_bytes, heap_bytes;
    int threads, first_worker;
    int kernels;    /* the index of the set that all who share a window use */
    double seconds; /* since the job began */
    slong k, limbs;
} fqf_setup;

/* What the coordinator knows of a stored polynomial. */
typedef struct {
    slong name; /* 0: there is none */
    slong length;
    uint64_t hash;
    bool reports;
} fqf_stored;

/* For the input at `place` of a task, or for a matrix; if both ids are 0, for the coordinator. */
typedef struct {
    slong name;
    slong task, place;
    slong matrix;
} fqf_fetch;

/* The table of the powers of the stored polynomial `base`. A task's orders have no names. */
typedef struct {
    fqf_matrix_cut cut;
    slong base;
    slong powers; /* if positive, a table that finds no relations gives way to powering by p^this */
} fqf_matrix_order;

/* `count` compositions in a row, from the stored `source`. Their results are stored, under the
 * names from `first` on. */
typedef struct {
    slong source, first, count;
} fqf_run_order;

typedef struct {
    fqf_message_type type;
    int shares;   /* TASK, SHARES: as in lending.h */
    slong matrix; /* the id, in all that belongs to shared compositions; else 0 */
    union {
        fqf_setup setup;
        struct {
            fqf_status status;
            bool again;      /* another START follows */
            fqf_error error; /* may be empty */
        } ending;
        struct {
            fqf_status status;
            fqf_error error;
        } failure;
        fqf_rank_stats stats;
        fqf_task_header task; /* TASK, RESULT; the id alone in CANCEL */
        fqf_stored stored;    /* STORE, STORED; the name alone in FORGET */
        fqf_fetch fetch;
        fqf_matrix_order order;
        fqf_run_order run;
        fqf_exchange exchange;
    };
} fqf_message;

/* A message with all that it carries, which is in the heap or is a view. */
typedef struct fqf_parcel {
    fqf_message message;
    fqf_bundle polys;
    void *attached;
    size_t attached_bytes;
    int from;
    struct fqf_parcel *next;
} fqf_parcel;

void fqf_parcel_clear(const fqf_ring *ring, fqf_parcel *parcel);

/* In order of arrival. {0} is empty. */
typedef struct {
    fqf_parcel *first, *last;
} fqf_parcels;

/* Takes over what the parcel carries, and copies its views. */
void fqf_parcels_add(const fqf_ring *ring, fqf_parcels *list, fqf_parcel *parcel);
/* Moves a member of the list out of it, to `parcel`. */
void fqf_parcels_take(const fqf_ring *ring, fqf_parcels *list, fqf_parcel *member,
                      fqf_parcel *parcel);
void fqf_parcels_clear(const fqf_ring *ring, fqf_parcels *list);

/* How a rank sends, also to itself. Parcels between two ranks arrive in order. */
typedef struct {
    int rank;
    const fqf_layout *layout;
    /* Never waits, and never computes. Takes over what the parcel carries. */
    void (*send)(void *context, int to, fqf_parcel *parcel);
    void *context;
} fqf_post;

/* With a view of `poly`, unless that is NULL. */
void fqf_post_send(const fqf_post *post, const fqf_ring *ring, int to, const fqf_message *message,
                   const fqf_poly *poly);
/* With views of `count` polynomials. */
void fqf_post_to_owners(const fqf_post *post, const fqf_ring *ring, const fqf_matrix_cut *cut,
                        const fqf_message *message, const fqf_poly *polys, slong count);
/* Sends a polynomial, with a checksum, to the holder of that name. */
fqf_stored fqf_post_store(const fqf_post *post, const fqf_ring *ring, slong name, fqf_poly *poly,
                          bool reports);
void fqf_post_fetch(const fqf_post *post, const fqf_ring *ring, fqf_fetch fetch);

/* Whether a parcel that has come to rank 0 is for the coordinator, and not for its worker. */
bool fqf_is_for_coordinator(const fqf_message *message);

#endif
