/* The three ways to a bound, a class group, and an error. */
#include <inttypes.h>
#include <stdio.h>

#include "classbound.h"

static void show(const char *name, int status, classbound_result *result) {
    if (status == CLASSBOUND_OK)
        printf("%s: T = %" PRIu64 ", %" PRId64 " ideals\n", name, classbound_bound(result), classbound_ideals(result));
    else
        printf("%s: error %d, %s\n", name, status, classbound_message(result));
    classbound_free(result);
}

/* In the field of the m-th roots of unity, for a prime m, the residue degree of p is its order modulo m. */
static int32_t count_ideals(uint64_t prime, uint32_t residue_degree, void *context) {
    uint64_t m = *(uint64_t *)context;
    if (prime == m) return residue_degree == 1;
    uint32_t order = 1;
    for (uint64_t power = prime % m; power != 1; power = power * (prime % m) % m) order++;
    return order == residue_degree ? (int32_t)((m - 1) / order) : 0;
}

int main(void) {
    classbound_result *result;
    int status = classbound_from_text("x^3 - nextprime(10^20)", "t2plus", 0, &result);
    show("text", status, result);

    const int64_t coefficients[] = {1000003, 0, 1};
    status = classbound_from_coefficients(coefficients, 3, "t2plus", CLASSBOUND_SQUARES, &result);
    show("coefficients", status, result);

    uint64_t m = 101;
    status = classbound_from_splitting(100, 0, "101^99", count_ideals, &m, "t2plus", 0, &result);
    show("splitting", status, result);

    status = classbound_class_group("x^2 + 3299", CLASSBOUND_UNCONDITIONAL, &result);
    printf("h = %s:", classbound_class_number(result));
    for (size_t i = 0; classbound_cyclic_order(result, i); i++) printf(" C%s", classbound_cyclic_order(result, i));
    show(", least", status, result);

    status = classbound_rank_at("x^2 + 3299", 3, 0, &result);
    printf("3-rank: %d\n", (int)classbound_rank(result));
    classbound_free(result);

    char *answer = classbound_answer("{\"command\": \"apriori\", \"degree\": 1, \"bits\": 8}");
    puts(answer);
    classbound_free_text(answer);

    status = classbound_from_text("x^4 + 4", NULL, 0, &result);
    show("reducible", status, result);
    return 0;
}
