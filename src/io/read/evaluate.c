/* The second pass over a text: computing its polynomial in a ring. Single terms are kept apart from
 * polynomials, so that adding c*x^n takes constant time and a long sum linear time. */
#include "io/read/evaluate.h"

#include "io/read/characters.h"
#include "ring/field_check.h"

typedef struct fqf_value {
    bool is_term;
    fqf_word *coefficient; /* a term is coefficient * x^power */
    slong power;
    fqf_poly poly; /* any other value */
} value;

static value *push_term(fqf_evaluator *self, ulong coefficient, slong power)
{
    if (self->count == self->room) {
        self->stack = fqf_grow(self->ring->heap, self->stack, self->room + 1, sizeof(value));
        self->stack[self->room++] = (value){.coefficient = fqf_elements_alloc(self->ring, 1)};
    }
    value *top = self->stack + self->count++;
    top->is_term = true;
    top->power = power;
    fqf_element_set_ui(self->ring, top->coefficient, coefficient);
    return top;
}

static fqf_poly *as_poly(fqf_ring *ring, value *a)
{
    if (a->is_term) {
        a->poly.length = 0;
        if (a->power > 4096)
            fqf_poly_clear(ring, &a->poly); /* fresh pages need no zeroing */
        fqf_poly_set_coefficient(ring, &a->poly, a->power, a->coefficient);
        a->is_term = false;
    }
    return &a->poly;
}

/* If a is a constant, makes it a term. */
static bool as_constant(fqf_ring *ring, value *a)
{
    if (a->is_term ? fqf_element_is_zero(ring, a->coefficient) : a->poly.length <= 1) {
        if (!a->is_term)
            fqf_poly_get_coefficient(ring, a->coefficient, &a->poly, 0);
        a->is_term = true;
        a->power = 0;
    }
    return a->is_term && a->power == 0;
}

static void swap(value *a, value *b)
{
    value t = *a;
    *a = *b;
    *b = t;
}

static void set_component_ui(fqf_evaluator *self, fqf_word *element, slong i, ulong number)
{
    fmpz_set_ui(self->digit, number);
    fqf_element_set_component(self->ring, element, i, self->digit);
}

static void read_lowest_digit_first(fmpz_t number, fqf_token token)
{
    fmpz_zero(number);
    ulong power = 0;
    for (const char *at = token.start + 2; at < token.end; at++)
        for (int bit = 0; bit < 4 && fqf_is_hex_digit(*at); bit++, power++)
            if (fqf_hex_value(*at) >> bit & 1)
                fmpz_setbit(number, power);
}

static void push_number(fqf_evaluator *self, fqf_parser *parser, fqf_token token)
{
    const fqf_ring *ring = self->ring;
    fqf_word *element = push_term(self, 0, 0)->coefficient;
    fqf_hex_meaning hex = fqf_token_is_hex(token) ? self->hex : FQF_HEX_INTEGERS;
    fqf_integer_meaning meaning = hex == FQF_HEX_NTL ? FQF_INTEGERS_DIGITS : self->integers;
    (hex == FQF_HEX_NTL ? read_lowest_digit_first : fqf_token_number)(self->number, token);
    if (fmpz_cmp(self->number, ring->field.p) < 0) {
        fqf_element_set_component(ring, element, 0, self->number);
    } else if (hex == FQF_HEX_REFUSED) {
        fqf_parser_fail(parser, token,
                        "a hexadecimal number may be a residue modulo 2, an element's bits, or "
                        "NTL's HexOutput; give --input-format expression, galois or ntl");
    } else if (meaning == FQF_INTEGERS_RESIDUES) {
        if (hex == FQF_HEX_AMBIGUOUS)
            fqf_parser_note_ambiguity(parser, FQF_AMBIGUOUS_HEX);
        else
            self->reduced |= fmpz_cmp(self->number, ring->order) < 0;
        fqf_element_set_component(ring, element, 0, self->number);
    } else if (meaning == FQF_INTEGERS_AMBIGUOUS) {
        fqf_parser_fail(parser, token,
                        "%s may be a residue or an element as galois numbers them; give "
                        "--input-format expression or --input-format galois",
                        fqf_number_label(self->number).text);
    } else if (fmpz_cmp(self->number, ring->order) >= 0) {
        fqf_parser_fail(parser, token, "%s is too large to number an element of this field",
                        fqf_number_label(self->number).text);
    } else {
        for (slong i = 0; !fmpz_is_zero(self->number); i++) {
            fmpz_fdiv_qr(self->number, self->digit, self->number, ring->field.p);
            fqf_element_set_component(ring, element, i, self->digit);
        }
    }
}

static void push_name(fqf_evaluator *self, fqf_token token)
{
    if (fqf_token_is(token, self->variable.text))
        push_term(self, 1, 1);
    else
        set_component_ui(self, push_term(self, 0, 0)->coefficient, 1, 1);
}

/* Conway's polynomials are compatible: Z(p^d) is the norm of the generator to that subfield, and
 * Z(p) is the least primitive root. */
static void push_primitive(fqf_evaluator *self, fqf_parser *parser, const fqf_step *step)
{
    fqf_ring *ring = self->ring;
    fqf_word *element = push_term(self, 0, 0)->coefficient;
    if (ring->field.k > 1) {
        set_component_ui(self, element, 1, 1);
        fmpz_pow_ui(self->digit, ring->field.p, (ulong)step->index);
        fmpz_sub_ui(self->digit, self->digit, 1);
        fmpz_sub_ui(self->number, ring->order, 1);
        fmpz_divexact(self->number, self->number, self->digit);
        fqf_element_pow(ring, element, element, self->number);
    } else if (ring->limbs == 1) {
        fqf_element_set_ui(ring, element, n_primitive_root_prime(fmpz_get_ui(ring->field.p)));
    } else {
        fqf_parser_fail(parser, step->token, "Z(p) is known only for p below 2^64");
    }
}

static bool invert(fqf_ring *ring, fqf_parser *parser, value *a, fqf_token where)
{
    if (fqf_element_is_zero(ring, a->coefficient)) {
        fqf_parser_fail(parser, where, "division by something that is zero in this field");
        return false;
    }
    fqf_element_invert(ring, a->coefficient, a->coefficient);
    return true;
}

/* Most powers in a text are those of x, or small ones of the generator, and take no product. */
static void raise_element(fqf_evaluator *self, fqf_word *element, const fmpz_t exponent)
{
    fqf_ring *ring = self->ring;
    if (fqf_element_is_one(ring, element))
        return;
    if (fqf_element_is_zero(ring, element)) {
        fqf_element_set_ui(ring, element, fmpz_is_zero(exponent));
        return;
    }
    fmpz_sub_ui(self->number, ring->order, 1);
    fmpz_mod(self->number, exponent, self->number);
    if (ring->field.k > 1 && fmpz_cmp_si(self->number, ring->field.k) < 0) {
        fqf_element_set_ui(ring, self->scratch, 0);
        set_component_ui(self, self->scratch, 1, 1);
        if (fqf_element_compare(ring, element, self->scratch) == 0) {
            fqf_element_set_ui(ring, element, 0);
            set_component_ui(self, element, fmpz_get_si(self->number), 1);
            return;
        }
    }
    fqf_element_pow(ring, element, element, self->number);
}

static void raise_value(fqf_evaluator *self, fqf_parser *parser, value *a, const fqf_step *step)
{
    fqf_ring *ring = self->ring;
    bool constant = as_constant(ring, a);
    if (fmpz_sgn(step->exponent) < 0 && (!constant || fqf_element_is_zero(ring, a->coefficient))) {
        fqf_parser_fail(parser, step->token, "only a non-zero constant has negative powers");
    } else if (a->is_term) {
        raise_element(self, a->coefficient, step->exponent);
        if (!constant)
            a->power *= fmpz_get_si(step->exponent);
    } else {
        fqf_poly_pow(ring, &a->poly, &a->poly, fmpz_get_ui(step->exponent));
    }
}

static void add(fqf_evaluator *self, value *a, value *b)
{
    fqf_ring *ring = self->ring;
    if (a->is_term && b->is_term && a->power == b->power) {
        fqf_element_add(ring, a->coefficient, a->coefficient, b->coefficient);
        return;
    }
    if (a->is_term && !b->is_term)
        swap(a, b);
    fqf_poly *sum = as_poly(ring, a);
    if (b->is_term) {
        fqf_poly_get_coefficient(ring, self->scratch, sum, b->power);
        fqf_element_add(ring, self->scratch, self->scratch, b->coefficient);
        fqf_poly_set_coefficient(ring, sum, b->power, self->scratch);
    } else {
        fqf_poly_add(ring, sum, sum, &b->poly);
    }
}

static void multiply(fqf_ring *ring, value *a, value *b)
{
    if (a->is_term && !b->is_term)
        swap(a, b);
    if (!b->is_term) {
        fqf_poly_mul(ring, &a->poly, &a->poly, &b->poly);
    } else if (!a->is_term) {
        fqf_poly_scale(ring, &a->poly, &a->poly, b->coefficient);
        if (b->power > 0)
            fqf_poly_shift(ring, &a->poly, &a->poly, b->power);
    } else {
        a->power += b->power;
        if (!fqf_element_is_one(ring, b->coefficient))
            fqf_element_mul(ring, a->coefficient, a->coefficient, b->coefficient);
    }
}

static void divide(fqf_ring *ring, fqf_parser *parser, value *a, value *b, fqf_token where)
{
    if (as_constant(ring, b)) {
        if (invert(ring, parser, b, where))
            multiply(ring, a, b);
        return;
    }
    fqf_poly quotient = {0};
    fqf_poly remainder = {0};
    fqf_poly_divrem(ring, &quotient, &remainder, as_poly(ring, a), as_poly(ring, b));
    if (remainder.length > 0)
        fqf_parser_fail(parser, where, "this division leaves a remainder");
    fqf_poly_swap(&a->poly, &quotient);
    fqf_poly_clear(ring, &quotient);
    fqf_poly_clear(ring, &remainder);
}

/* The steps whose right operand must be a constant. */
static void take_constant(fqf_evaluator *self, fqf_parser *parser, value *a, value *b,
                          const fqf_step *step)
{
    fqf_ring *ring = self->ring;
    bool constant = as_constant(ring, b);
    if (step->kind == FQF_STEP_MODULO) {
        if (!constant || !fqf_element_is_zero(ring, b->coefficient))
            fqf_parser_fail(parser, step->token, "this modulus is not that of the field");
    } else if (!constant) {
        fqf_parser_fail(parser, step->token, "a coefficient must not contain the variable %s",
                        self->variable.text);
    } else if (step->kind == FQF_STEP_COEFFICIENT) {
        fqf_poly_set_coefficient(ring, as_poly(ring, a), step->index, b->coefficient);
    } else if (step->index >= ring->field.k) {
        fqf_parser_fail(
            parser, step->token,
            "this element has more components than one of %s; give its field with --field",
            fqf_field_label(ring->field.p, ring->field.k).text);
    } else {
        fqf_element_get_component(ring, self->number, b->coefficient, 0);
        fqf_element_set_component(ring, a->coefficient, step->index, self->number);
    }
}

static void change_top(fqf_evaluator *self, fqf_parser *parser, value *top, const fqf_step *step)
{
    fqf_ring *ring = self->ring;
    if (step->kind == FQF_STEP_POWER)
        raise_value(self, parser, top, step);
    else if (step->kind == FQF_STEP_NEGATE && top->is_term)
        fqf_element_neg(ring, top->coefficient, top->coefficient);
    else if (step->kind == FQF_STEP_NEGATE)
        fqf_poly_neg(ring, &top->poly, &top->poly);
    else if (step->descending)
        fqf_poly_reverse(ring, &top->poly, as_poly(ring, top), step->index);
}

static void take(void *state, fqf_parser *parser, const fqf_step *step)
{
    fqf_evaluator *self = state;
    if (step->kind == FQF_STEP_NUMBER) {
        push_number(self, parser, step->token);
    } else if (step->kind == FQF_STEP_NAME) {
        push_name(self, step->token);
    } else if (step->kind == FQF_STEP_ZERO) {
        push_term(self, 0, 0);
    } else if (step->kind == FQF_STEP_PRIMITIVE) {
        push_primitive(self, parser, step);
    } else if (step->kind < FQF_STEP_ADD) {
        change_top(self, parser, self->stack + self->count - 1, step);
    } else {
        value *b = self->stack + --self->count;
        if (step->kind == FQF_STEP_ADD)
            add(self, b - 1, b);
        else if (step->kind == FQF_STEP_MULTIPLY)
            multiply(self->ring, b - 1, b);
        else if (step->kind == FQF_STEP_DIVIDE)
            divide(self->ring, parser, b - 1, b, step->token);
        else
            take_constant(self, parser, b - 1, b, step);
    }
}

fqf_status fqf_evaluate(fqf_evaluator *evaluator, fqf_poly *result, fqf_parser *parser,
                        void (*rule)(fqf_parser *))
{
    fqf_ring *ring = evaluator->ring;
    evaluator->scratch = fqf_elements_alloc(ring, 1);
    parser->sink = (fqf_sink){take, evaluator};
    rule(parser);
    if (parser->status == FQF_OK)
        fqf_poly_swap(result, as_poly(ring, evaluator->stack));
    for (slong i = 0; i < evaluator->room; i++) {
        fqf_free(ring->heap, evaluator->stack[i].coefficient);
        fqf_poly_clear(ring, &evaluator->stack[i].poly);
    }
    fqf_free(ring->heap, evaluator->stack);
    fqf_free(ring->heap, evaluator->scratch);
    fqf_evaluator_abandon(evaluator);
    return parser->status;
}

void fqf_evaluator_abandon(fqf_evaluator *evaluator)
{
    fmpz_clear(evaluator->number);
    fmpz_clear(evaluator->digit);
    *evaluator = (fqf_evaluator){.reduced = evaluator->reduced};
}
