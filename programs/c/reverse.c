/* Prints a line of input backwards, keeping it on the call stack: turing run programs/c/reverse.c --word stressed */
#include <stdio.h>

static void reverse_rest(void) {
    int letter = getchar();
    if (letter == EOF || letter == '\n') return;
    reverse_rest();
    putchar(letter);
}

int main(void) {
    reverse_rest();
    putchar('\n');
    return 0;
}
