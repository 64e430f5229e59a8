/* Times FLINT. See driver.h. */
#include "driver.h"

#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

static fmpz_poly_t polynomial;
static fmpz_t discriminant;

/* The degree of gcd(x^p - x, f). */
static long by_powmod(unsigned long prime) {
    nmod_poly_t modulus, inverse, power;
    nmod_poly_init(modulus, prime);
    nmod_poly_init_mod(inverse, modulus->mod);
    nmod_poly_init_mod(power, modulus->mod);
    fmpz_poly_get_nmod_poly(modulus, polynomial);
    nmod_poly_reverse(power, modulus, modulus->length);
    nmod_poly_inv_series(inverse, power, modulus->length);
    nmod_poly_powmod_x_ui_preinv(power, prime, modulus, inverse);
    nmod_poly_set_coeff_ui(power, 1, n_submod(nmod_poly_get_coeff_ui(power, 1), 1, prime));
    nmod_poly_gcd(inverse, modulus, power);
    long roots = nmod_poly_degree(inverse);
    nmod_poly_clear(modulus);
    nmod_poly_clear(inverse);
    nmod_poly_clear(power);
    return roots;
}

static long by_jacobi(unsigned long prime) {
    return 1 + n_jacobi_unsigned(fmpz_fdiv_ui(discriminant, prime), prime);
}

int main(int count, char **arguments) {
    if (count != 2) return 2;
    long degree = next_number();
    fmpz_t coefficient;
    fmpz_init(coefficient);
    fmpz_init(discriminant);
    fmpz_poly_init(polynomial);
    for (long k = 0; k <= degree; k++) {
        fmpz_set_str(coefficient, next_word(), 10);
        fmpz_poly_set_coeff_fmpz(polynomial, k, coefficient);
    }
    if (degree == 2) fmpz_poly_discriminant(discriminant, polynomial);
    if (!strcmp(arguments[1], "nmod_poly_powmod")) return time_over_primes(by_powmod);
    if (!strcmp(arguments[1], "n_jacobi")) return time_over_primes(by_jacobi);
    return 2;
}
