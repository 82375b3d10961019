/* The baseline for the kernel: one look-up in a dense table for each step.
 *
 *   table_loop FILE    FILE holds numbers: states, symbols, rules, input cells; then each rule as state, read, write,
 *                      move, next; then the input, which ends under the head. Prints the number of steps.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { CELLS = 1 << 20 }; /* enough for the machines that it is given */

typedef struct {
    uint32_t row;
    uint16_t symbol;
    int16_t move; /* 0 halts */
} Entry;

static FILE *numbers;

static int next_number(void) {
    int number;
    if (fscanf(numbers, "%d", &number) != 1) exit(1);
    return number;
}

int main(int argc, char **argv) {
    if (argc != 2 || !(numbers = fopen(argv[1], "r"))) return 1;
    int states = next_number(), symbols = next_number(), rules = next_number(), inputs = next_number();
    Entry *table = calloc((size_t)states * symbols, sizeof *table);
    uint16_t *head = (uint16_t *)calloc(CELLS, sizeof *head) + CELLS / 2;
    while (rules--) {
        Entry *entry = table + next_number() * symbols;
        entry += next_number();
        entry->symbol = next_number();
        entry->move = next_number();
        entry->row = next_number() * symbols;
    }
    while (inputs--) *++head = next_number();

    unsigned long long steps = 0;
    for (Entry entry = table[*head]; entry.move; steps++) {
        *head = entry.symbol;
        head += entry.move;
        entry = table[entry.row + *head];
    }
    printf("%llu\n", steps);
    return 0;
}
