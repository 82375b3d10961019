/* No headers, no prototypes and few types, as in the first textbooks. */
static count = 2;
int later();

twice(n) { return 2 * n; }

long mix(letter, text, small)
char letter, *text;
register short small;
{
    return letter + text[1] + small;
}

finish() { return; }

main()
{
    register i;
    char *copy = malloc(8);
    for (i = 0; i < count; i++)
        printf("%d %ld\n", twice(i), mix(256 + 'a', "xy", 65537));
    strcpy(copy, "old");
    printf("%s %d %d\n", copy, strlen(copy), later(3, 4));
    announce('!');
    finish();
}

later(a, b) { return a * b; }
void announce(char mark) { printf("done%c\n", mark); }
