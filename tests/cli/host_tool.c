/* Does what its arguments say, and prints the words for `errno` when that fails. */
#include <assert.h>
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <turing.h>
#include <unistd.h>

static int copy(FILE *from, FILE *to) {
    char block[200];
    for (size_t size; from && to && (size = fread(block, 1, sizeof block, from));)
        fwrite(block, 1, size, to);
    return !from || !to; /* what is left in a buffer is for `exit` to write */
}

static int patch(FILE *file) {
    int last = !file || fseek(file, -1, SEEK_END) ? EOF : getc(file);
    return last == EOF || fseek(file, 1, SEEK_SET) || fputc(last, file) == EOF || fclose(file);
}

static void double_numbers(void) {
    for (int number; printf("number? "), scanf("%d", &number) == 1; printf("%d\n", 2 * number))
        fputs("twice: ", stderr);
}

static void draw(void) {
    turing_set_palette((unsigned char[]){255, 0, 0, 0, 0, 255}, 2);
    for (int frame = 0; frame < 2; frame++) {
        turing_show_frame((unsigned char[]){0, 1, 200, 1, 0, frame}, 3, 2);
        for (int key, pressed; turing_poll_key(&key, &pressed);)
            printf("%d:%c%d ", frame + 1, pressed ? '+' : '-', key);
    }
}

static void tell_time(void) {
    printf("%ld ", time(NULL));
    unsigned start = turing_milliseconds();
    turing_sleep(30);
    printf("%u\n", turing_milliseconds() - start);
}

#define IS(command) !strcmp(argv[1], command)

int main(int argc, char **argv) {
    struct stat facts;
    int failed = 0;
    if (IS("read")) failed = copy(fopen(argv[2], "r"), stdout);
    else if (IS("write")) failed = copy(stdin, fopen(argv[2], argc > 3 ? argv[3] : "w"));
    else if (IS("patch")) failed = patch(fopen(argv[2], "r+"));
    else if (IS("redirect")) failed = !freopen(argv[2], "w", stdout) || puts("redirected") < 0;
    else if (IS("size")) failed = stat(argv[2], &facts) || printf("%ld\n", facts.st_size) < 0;
    else if (IS("remove")) failed = remove(argv[2]);
    else if (IS("rename")) failed = rename(argv[2], argv[3]);
    else if (IS("mkdir")) failed = mkdir(argv[2], 0777);
    else if (IS("double")) double_numbers();
    else if (IS("draw")) draw();
    else if (IS("overdraw")) turing_show_frame(NULL, 5000, 1);
    else if (IS("time")) tell_time();
    else if (IS("sleep")) sleep(3600);
    else if (IS("exit")) errx(atoi(argv[2]), "with %s", argv[2]);
    else if (IS("assert")) assert(argc == 0);
    else for (; *argv; argv++) printf("[%s]", *argv);
    if (failed)
        perror(NULL);
    return failed != 0;
}
