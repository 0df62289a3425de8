/* Modular composition: prepare h once, then compute g(h) mod f for many g.
 *
 * Row i of the matrix is h^i mod f. With h = x^(q^s) and all n rows it is the Frobenius matrix.
 * With fewer, g is cut into blocks of `rows` coefficients, the blocks go through the matrix, and
 * their images are joined with powers of h^rows (Brent and Kung). Power projection is the
 * transposed computation, on the same rows (Shoup).
 *
 * A table is cut by columns among its owners, of which there may be just one. Each makes some rows,
 * and sends the others their columns. To compose, each takes all blocks through its slab, and sends
 * each joiner the images of that one's blocks. The joiners make a term of g(h) each, add the terms
 * up by columns, and send their columns to all owners. The work is done in stages, which begin when
 * their inputs have come, and never wait.
 *
 * A table of one owner may first turn g into a G(x, y) with G(x, h) = g(h), of degree below m in x
 * and about n / m in y (bivariate/relations.h). Its blocks are then m times fewer, and have short
 * polynomials in place of constants.
 *
 * Each row ends in its fingerprint, as further columns. So each image ends in the fingerprint that
 * it ought to have, and a composition checks itself. Such a polynomial is called extended. */
#ifndef FQF_RING_COMPOSITION_H
#define FQF_RING_COMPOSITION_H

#include "base/parallel.h"
#include "ring/bundle.h"
#include "ring/matrix.h"
#include "ring/tracker.h"

/* g has at most `blocks` blocks. Their images are joined by Horner's rule over groups of `group`,
 * which share one reduction and take as many powers of h^rows, kept transformed. */
typedef struct {
    slong rows, blocks, group;
    /* m - 1. If it is positive, the blocks are those of G, and must cover fqf_bivariate_length. A
     * table that finds no balanced basis of relations takes m = 1, and a shape of the same size. */
    slong x_degree;
} fqf_composition_shape;

/* Each of the `owners` holds a slab of the matrix, and `joiners` of them join some blocks. */
typedef struct {
    fqf_composition_shape shape;
    slong owners, joiners;
    bool projects; /* in place of composing. Not over GF(2) */
    bool adjacent; /* for whoever places the owners: side by side, and not spread out */
} fqf_matrix_cut;

/* What one owner holds: a slab, which is some columns of the matrix from a multiple of
 * FQF_SLAB_UNIT on, and the powers that join some blocks. Either may be empty. */
enum { FQF_SLAB_UNIT = 64 };
typedef struct {
    fqf_range columns, blocks;
} fqf_composition_part;

typedef enum {
    FQF_EXCHANGE_ROWS,   /* to each owner: its columns of some rows */
    FQF_EXCHANGE_IMAGES, /* to each joiner: one slab's columns of the images of its blocks */
    FQF_EXCHANGE_TERM,   /* to each joiner: its columns of another joiner's term */
    FQF_EXCHANGE_SUM,    /* to each owner: one joiner's columns of the sum of the terms */
    FQF_EXCHANGE_FORMS,  /* to each owner: its columns of the linear forms of a joiner's blocks */
    FQF_EXCHANGE_VALUES  /* to owner 0: what one slab adds to the forms' values */
} fqf_exchange_kind;

/* Describes the polynomials that one owner sends to another. */
typedef struct {
    fqf_exchange_kind kind;
    slong step;  /* the uses of the table before this one */
    slong place; /* ROWS: the first row. IMAGES, FORMS: the round. Else 0 */
    slong index; /* of the sender, among the owners or the joiners */
} fqf_exchange;

/* An owner's way to the others. `send` takes over the bundle, which may hold views. */
typedef struct {
    slong owner;
    void (*send)(void *context, slong owner, fqf_exchange exchange, fqf_bundle *polys);
    void *context;
} fqf_owner_link;

/* One owner's part of a table. {0} is none. */
typedef struct {
    const fqf_modulus *modulus;
    fqf_matrix_cut cut;
    fqf_owner_link link;
    slong joiner; /* -1 if this owner does not join */
    fqf_composition_part part;
    struct fqf_composition_mail *mail;

    fqf_matrix matrix;
    char *slots;
    struct fqf_projection *projection; /* in place of those two */
    struct fqf_bivariate *bivariate;   /* in place of the matrix, if m > 1 */
    struct fqf_filling *filling;       /* NULL once it is filled */
    bool slots_in_form;                /* Montgomery's */

    /* The use in hand. There is none if the argument is NULL. */
    bool added;
    const fqf_poly *argument;
    fqf_poly *result;
    slong step;
    slong sent, received; /* rounds of blocks */
    fqf_tracked term;
} fqf_composition;

/* Stage by stage. All owners make the same calls, with the same polynomials, which are reduced. */

void fqf_composition_init(fqf_composition *table, const fqf_modulus *modulus, fqf_matrix_cut cut,
                          fqf_owner_link link, const fqf_poly *h);
void fqf_composition_destroy(fqf_composition *table);
/* Takes over what another owner has sent. It never computes. */
void fqf_composition_accept(fqf_composition *table, fqf_exchange exchange, fqf_bundle *polys);
/* Begins r = g(h) mod f on a filled table. r may be g. Blocks that are zero cost nothing.
 *
 * If the table projects, coefficient i m + a of r is instead coefficient n - 1 of g x^a h^i mod f,
 * for each i below rows * blocks and a below m. Only owner 0 gets that, and it is not checked. */
void fqf_composition_begin(fqf_composition *table, fqf_poly *r, const fqf_poly *g);
/* Does one stage of the filling, or of the use in hand. False if none is ready. */
bool fqf_composition_work(fqf_composition *table);

/* All stages in a row, for a table of one owner. They end early if the ring is interrupted. */

static inline fqf_matrix_cut fqf_uncut(fqf_composition_shape shape)
{
    return (fqf_matrix_cut){.shape = shape, .owners = 1, .joiners = 1};
}

fqf_composition fqf_composition_create(const fqf_modulus *modulus, fqf_matrix_cut cut,
                                       const fqf_poly *h);
void fqf_compose(fqf_composition *table, fqf_poly *r, const fqf_poly *g);

/* Sizes, for planning. */

/* Whether the field and the degree allow that m > 1; and then the length in y of a relation. */
bool fqf_bivariate_is_possible(const fqf_ring *ring, slong degree, slong width);
slong fqf_bivariate_length(slong degree, slong width);
/* The projection that finds the relations for a table of that shape, in no more memory. */
fqf_composition_shape fqf_sequence_shape(fqf_ring *ring, slong degree, fqf_composition_shape shape);
/* The columns of the matrix. */
slong fqf_extended_length(const fqf_ring *ring, slong degree);
size_t fqf_composition_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape);
size_t fqf_composition_part_bytes(fqf_ring *ring, slong degree, fqf_composition_shape shape,
                                  fqf_composition_part part);
/* The rows that each owner makes, but for the last ones; and how many it makes before it sends. */
slong fqf_rows_an_owner(const fqf_ring *ring, slong rows, slong owners);
slong fqf_rows_at_once(const fqf_ring *ring, slong degree, const fqf_matrix_cut *cut);
/* The blocks that each joiner takes in one round: whole groups. */
slong fqf_composition_round(fqf_composition_shape shape, slong joiners);

#endif
