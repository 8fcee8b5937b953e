/* Drop a few items at random, refill in a noisy greedy order, and keep the result unless it is
   worse. Usage: kicks INSTANCE SEED SECONDS ITERATIONS DROPS */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int n, m;
static long long *profits, *weights, *capacities;
static double *noisy_cost;
static unsigned long long state;

static double uniform(void) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (double)(state >> 11) / 9007199254740992.0;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static long long *read_numbers(FILE *file, size_t count) {
    long long *numbers = malloc(count * sizeof *numbers);
    for (size_t i = 0; i < count; i++)
        if (fscanf(file, "%lld", &numbers[i]) != 1) exit(2);
    return numbers;
}

static int cheaper(const void *a, const void *b) {
    double first = noisy_cost[*(const int *)a], second = noisy_cost[*(const int *)b];
    return (first > second) - (first < second);
}

/* Add the items that fit, in this order, and return the value. */
static long long refill(char *selected, const int *order, long long *slack) {
    long long value = 0;
    for (int row = 0; row < m; row++) {
        slack[row] = capacities[row];
        for (int item = 0; item < n; item++)
            if (selected[item] == '1') slack[row] -= weights[row * n + item];
    }
    for (int place = 0; place < n; place++) {
        int item = order[place], fits = selected[item] == '0';
        for (int row = 0; row < m && fits; row++) fits = weights[row * n + item] <= slack[row];
        for (int row = 0; row < m && fits; row++) slack[row] -= weights[row * n + item];
        if (fits) selected[item] = '1';
        if (selected[item] == '1') value += profits[item];
    }
    return value;
}

int main(int count, char **arguments) {
    FILE *file = count == 6 ? fopen(arguments[1], "r") : NULL;
    if (!file || fscanf(file, "%d %d %*d", &n, &m) != 2) return 2;
    state = strtoull(arguments[2], NULL, 10);
    double end = now() + atof(arguments[3]);
    long long limit = atoll(arguments[4]), iteration = 0, best = -1;
    profits = read_numbers(file, n);
    weights = read_numbers(file, (size_t)m * n);
    capacities = read_numbers(file, m);

    double *cost = calloc(n, sizeof *cost);
    long long *slack = malloc(m * sizeof *slack);
    int *order = malloc(n * sizeof *order);
    char *kept = memset(calloc(n + 1, 1), '0', n), *trial = calloc(n + 1, 1);
    noisy_cost = malloc(n * sizeof *noisy_cost);
    for (int item = 0; item < n; item++) {
        order[item] = item;
        for (int row = 0; row < m; row++)
            cost[item] += (double)weights[row * n + item] / capacities[row] / profits[item];
    }

    while (iteration < limit && now() < end) {
        iteration++;
        strcpy(trial, kept);
        for (int drop = atoi(arguments[5]); drop > 0; drop--) trial[(int)(uniform() * n)] = '0';
        for (int item = 0; item < n; item++) noisy_cost[item] = cost[item] * (1 + uniform());
        qsort(order, n, sizeof *order, cheaper);
        long long value = refill(trial, order, slack);
        if (value >= best) strcpy(kept, trial);
        if (value > best) {
            best = value;
            printf("%lld: %s\n", iteration, kept); /* the count and its colon are optional */
        }
    }
    printf("%lld:\n", iteration);
    return 0;
}
