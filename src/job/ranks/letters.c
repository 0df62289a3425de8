/* Queues of messages, and the reserve. */
#include "job/ranks/letters.h"

#include <assert.h>
#include <stdlib.h>

typedef struct fqf_spare_letter {
    fqf_letter letter;
    fqf_head head;
} spare_letter;

void fqf_letters_push(fqf_letters *queue, fqf_letter *letter)
{
    letter->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = letter;
    queue->last = letter;
}

fqf_letter *fqf_letters_pop(fqf_letters *queue)
{
    fqf_letter *letter = queue->first;
    queue->first = letter->next;
    return letter;
}

bool fqf_reserve_init(fqf_reserve *reserve, int ranks)
{
    *reserve = (fqf_reserve){.count = FQF_VITAL_MESSAGES * ranks};
    reserve->spares = malloc((size_t)reserve->count * sizeof(spare_letter));
    return reserve->spares != NULL;
}

void fqf_reserve_clear(fqf_reserve *reserve)
{
    free(reserve->spares);
}

bool fqf_reserve_has_room(const fqf_reserve *reserve)
{
    return reserve->returned.first || reserve->used < reserve->count;
}

fqf_letter *fqf_reserve_take(fqf_reserve *reserve, int peer, const fqf_head *head)
{
    assert(fqf_reserve_has_room(reserve));
    spare_letter *spare = reserve->returned.first
                              ? (spare_letter *)fqf_letters_pop(&reserve->returned)
                              : reserve->spares + reserve->used++;
    *spare = (spare_letter){.letter = {.peer = peer}, .head = *head};
    return &spare->letter;
}

void fqf_letter_open(fqf_letter *letter, fqf_reserve *reserve, fqf_arrival *arrival)
{
    arrival->from = letter->peer;
    arrival->bytes = letter->bytes;
    arrival->size = letter->size;
    if (letter->bytes) {
        free(letter);
        return;
    }
    arrival->head = ((const spare_letter *)letter)->head;
    fqf_letters_push(&reserve->returned, letter);
}
