/* Invalid C that courses are full of, and that gcc compiles with a warning. */
#include <stdio.h>
#include <string.h>

typedef struct { int value; struct node *next; } node;
typedef struct unnamed { int x; };

static int first(int *values, int) { return *values; }

void main() {
    node last = {2, NULL}, head = {1, &last};
    for (node *n = &head; n != NULL; n = n->next) printf("%d ", n->value);
    char word[8] = "word", end = NULL;
    unsigned char *bytes = word;
    int matrix[2][2] = {{7}}, length = 0;
    while (word[length] != NULL) length++;
    printf("%d %d %d %d %d\n", length, end, strlen(&word), strlen(bytes), first(matrix, 0));
    puts("100\% \(sure\)");
    return 0;
}
