/* What the two peer drivers share.
 *
 * Usage: driver ROUTINE < input. The input is the degree, the coefficients from the constant term up, the
 * number of primes, and the primes. The output is the best time of a few passes, in seconds, and the total
 * number of roots. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static char *next_word(void) {
    char *word;
    if (scanf("%ms", &word) != 1) {
        fputs("the input ends early\n", stderr);
        exit(1);
    }
    return word;
}

static long next_number(void) {
    char *word = next_word();
    long number = atol(word);
    free(word);
    return number;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static int time_over_primes(long (*roots)(unsigned long prime)) {
    long count = next_number(), total = 0;
    unsigned long *primes = malloc(count * sizeof *primes);
    for (long k = 0; k < count; k++) primes[k] = next_number();
    double best = 1e300, begun = now();
    for (int pass = 0; pass < 20 && (pass == 0 || now() - begun < 0.3); pass++) {
        double start = now();
        total = 0;
        for (long k = 0; k < count; k++) total += roots(primes[k]);
        double seconds = now() - start;
        if (seconds < best) best = seconds;
    }
    printf("%.9f %ld\n", best, total);
    free(primes);
    return 0;
}
