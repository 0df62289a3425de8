/* A transport's queues of messages, and its reserve for the heads of vital ones. */
#ifndef FQF_JOB_RANKS_LETTERS_H
#define FQF_JOB_RANKS_LETTERS_H

#include "job/transport.h"

/* The record of one message. It begins a block from malloc, unless it is from a reserve. */
typedef struct fqf_letter {
    struct fqf_letter *next;
    int peer;
    void *bytes; /* NULL if it is from a reserve, which then holds its head */
    size_t size;
} fqf_letter;

/* The oldest first. {0} is empty. */
typedef struct {
    fqf_letter *first, *last;
} fqf_letters;

void fqf_letters_push(fqf_letters *queue, fqf_letter *letter);
/* The queue is not empty. */
fqf_letter *fqf_letters_pop(fqf_letters *queue);

typedef struct {
    struct fqf_spare_letter *spares;
    int count, used; /* the pages of those never used cost nothing */
    fqf_letters returned;
} fqf_reserve;

/* With room for all the vital messages that can wait for one of that many ranks. False if there is
 * no memory; it can still be cleared. */
bool fqf_reserve_init(fqf_reserve *reserve, int ranks);
void fqf_reserve_clear(fqf_reserve *reserve);
bool fqf_reserve_has_room(const fqf_reserve *reserve);
/* A letter with a copy of the head. The reserve has room. */
fqf_letter *fqf_reserve_take(fqf_reserve *reserve, int peer, const fqf_head *head);

/* Moves the message to `arrival`, and frees the letter or returns it to the reserve. */
void fqf_letter_open(fqf_letter *letter, fqf_reserve *reserve, fqf_arrival *arrival);

#endif
