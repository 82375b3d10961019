"""A type is a base under some number of `list`s."""

from attrs import frozen


@frozen
class Type:
    base: str | None  # None is what `[]` holds: any type that the context needs
    depth: int = 0

    def __str__(self) -> str:
        if self.base is None:
            return "a list" + " of lists" * (self.depth - 1) if self.depth else "anything"
        return self.base + " list" * self.depth

    @property
    def list(self) -> "Type":
        return Type(self.base, self.depth + 1)

    @property
    def element(self) -> "Type":
        return Type(self.base, max(self.depth - 1, 0))


INT, BOOL, VOID, ANY = Type("int"), Type("bool"), Type("void"), Type(None)


def common_type(one: Type, other: Type) -> Type | None:
    """The type that both fit, if there is one."""
    for loose, firm in ((one, other), (other, one)):
        if loose == firm or (loose.base is None and loose.depth <= firm.depth):
            return firm
    return None
