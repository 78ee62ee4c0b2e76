"""The generators of `seqkit.testing`, which keeps them private."""

from seqkit.testing._strategies import *  # noqa: F403
