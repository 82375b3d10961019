"""Several files in one program."""

import pytest

from tests.languages.c.building import errors_of, located, run_c, to_ir, warnings_of


def test_static_names_stay_in_their_files_and_external_ones_are_shared():
    first = """
        static int own = 1; static int get(void) { return own; }
        int shared; extern const char *words[]; int other(void);
        int main(void) { shared = 20; return other() + get() + words[1][0] - 'b'; }
    """
    second = """
        static int own = 2; static int get(void) { return own; }
        extern int shared; const char *words[] = {"a", "b"};
        int other(void) { return shared * get(); }
    """
    assert run_c(first, second).exit_code == 41


def test_an_inline_definition_serves_its_own_file_and_a_weak_one_yields():
    header = "inline int twice(int n) { return 2 * n; }\n"
    first = header + "__attribute__((weak)) int pick(void) { return 1; } int main(void) { return twice(pick()); }"
    second = header + "extern int twice(int); int pick(void) { return 7; }"
    assert run_c(first, second).exit_code == 14


def test_a_program_may_reuse_a_name_of_the_library():
    text = 'int puts(const char *); int strlen(int n) { return n; } int main(void) { puts("hi"); return strlen(9); }'
    result = run_c(text)
    assert (result.output, result.exit_code) == (b"hi\n", 9)


def test_names_beyond_c11_are_free_for_the_program():
    text = """
        static int ffs = 100;
        #include <stdio.h>
        #include <stdlib.h>
        #include <strings.h>
        int getline(char line[], int limit);
        static int random(int limit) { return limit - 1; }
        int main(void) { return ffs + getline("", 20) + random(4); }
        int getline(char line[], int limit) { return limit; }
    """
    assert run_c(text).exit_code == 123
    assert "conflicting types for 'puts'" in errors_of("#include <stdio.h>\nint puts(int);")[0].message


def test_only_what_is_reached_is_linked():
    module = to_ir("int unused(void) { return 1.5 * unused(); } int used(void) { return 1; } int main() { used(); }")
    assert set(module.functions) == {"_start", "main", "used"}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (
            ["int f(void); extern int v;\nint main(void) { return f() + v; }", "static int f(void) { return 1; }"],
            [
                "main.c:2:25: 'f' is not defined in any source file or in the library",
                "main.c:2:31: 'v' is not defined in any source file or in the library",
            ],
        ),
        (
            ["static int f(void);\nint main(void) { return f(); }", "int f(void) { return 1; }"],
            ["main.c:2:25: the static function 'f' is not defined in this file"],
        ),
        (
            ["int main(void) {}\nvoid f(void) {}", "void f(void) {}"],
            ["other1.c:1:6: 'f' is defined twice", "main.c:2:6: the earlier definition is here"],
        ),
        (
            ["int main(void) {}", "int count;", "\nint count;"],
            ["other2.c:2:5: 'count' is defined twice", "other1.c:1:5: the earlier definition is here"],
        ),
        (
            ["int f(void);\nint main(void) { return f(); }", "int f;"],
            [
                "main.c:2:25: 'f' is declared as a function but defined as a variable",
                "other1.c:1:5: the definition is here",
            ],
        ),
        (
            ["extern int puts;\nint main(void) { return puts; }"],
            ["main.c:2:25: 'puts' is declared as a variable but defined as a function"],
        ),
    ],
)
def test_link_errors_have_their_places(texts, expected):
    assert [located(each) for error in errors_of(*texts) for each in (error, *error.notes)] == expected


@pytest.mark.parametrize("text", ["", "int main;", "static int main(void) { return 0; }"])
def test_a_program_needs_main(text):
    assert [error.message for error in errors_of(text)] == ["the program has no function 'main'"]


def test_an_undefined_name_out_of_reach_is_a_warning():
    assert warnings_of("int lost(void), unused(void);\nint spare(void) { return lost(); }\nint main(void) {}") == [
        "main.c:2:26: 'lost' is not defined, but no code that can run uses it"
    ]
