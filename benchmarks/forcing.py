"""Overriding the planner."""

from seqkit._backends.rust import RustBackend


def forced_backend(**choices: object) -> type[RustBackend]:
    """The `rust` backend, with these keywords for its `Engine`."""
    return type("Forced", (RustBackend,), {"_forced": choices})
