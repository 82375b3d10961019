"""Lets a program have the names that the standard headers declare beyond C11, as textbooks do with `getline`."""

from turingstack.languages.c.checker.context import Context
from turingstack.languages.c.parser import Node
from turingstack.languages.c.tokens import Token

_BEYOND_C11 = frozenset(
    name
    for names in (
        "dprintf vdprintf fdopen fileno fseeko ftello getdelim getline gets setlinebuf",
        "random srandom rand_r drand48 lrand48 mrand48 srand48 putenv setenv unsetenv reallocarray",
        "bcmp bcopy bzero ffs index rindex memccpy stpcpy stpncpy strdup strndup strnlen strsep strtok_r",
        "strcasecmp strncasecmp isascii toascii timegm",
    )
    for name in names.split()
)


def _is_bundled(token: Token) -> bool:
    return token.span.source.name.endswith(".h>")


def yields(context: Context, declaration: Node) -> bool:
    """Whether this is a header's declaration of a name that the program has taken."""
    name = declaration.name
    return name in _BEYOND_C11 and _is_bundled(declaration.coord) and name in context.scope.names


def release(context: Context, declaration: Node) -> None:
    """Forget a header's declaration of a name that the program declares before it has used it."""
    symbol = context.linked.get(declaration.name) if declaration.name in _BEYOND_C11 else None
    if symbol and _is_bundled(symbol.token) and not symbol.first_use and not symbol.definition:
        del context.linked[symbol.name]
        context.scopes[0].names.pop(symbol.name, None)
