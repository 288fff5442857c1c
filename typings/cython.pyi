"""To mypy, the Cython names that the kernel uses mean what they do when it is interpreted."""

from twolc.uncompiled import *  # noqa: F403
