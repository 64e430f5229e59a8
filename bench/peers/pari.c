/* Times PARI. See driver.h. */
#include <pari/pari.h>

#include "driver.h"

static GEN polynomial, discriminant;

static long by_degfact(ulong prime) {
    pari_sp top = avma;
    GEN degrees = gel(Flx_degfact(ZX_to_Flx(polynomial, prime), prime), 1);
    long roots = 0;
    for (long k = 1; k < lg(degrees); k++) roots += degrees[k] == 1;
    return gc_long(top, roots);
}

static long by_nbroots(ulong prime) {
    pari_sp top = avma;
    return gc_long(top, Flx_nbroots(ZX_to_Flx(polynomial, prime), prime));
}

static long by_kroiu(ulong prime) {
    return 1 + kroiu(discriminant, prime);
}

/* The "prime" is the limit of trial division. */
static long field_discriminant(ulong limit) {
    pari_sp top = avma;
    return gc_long(top, expi(nfdisc(mkvec2(polynomial, utoi(limit)))) + 1);
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    pari_init(1ul << 30, 1ul << 20);
    long degree = next_number();
    GEN coefficients = cgetg(degree + 2, t_VEC);
    for (long k = 0; k <= degree; k++) gel(coefficients, k + 1) = gp_read_str(next_word());
    polynomial = RgV_to_RgX(coefficients, 0);
    if (degree == 2) discriminant = ZX_disc(polynomial);
    if (!strcmp(arguments[1], "Flx_degfact")) return time_over_primes(by_degfact);
    if (!strcmp(arguments[1], "Flx_nbroots")) return time_over_primes(by_nbroots);
    if (!strcmp(arguments[1], "kroiu")) return time_over_primes(by_kroiu);
    if (!strcmp(arguments[1], "nfdisc")) return time_over_primes(field_discriminant);
    return 2;
}
