"""Runs an x86-64 Linux wheel as older CPUs, under qemu-x86_64, and compares its answers."""

import argparse
import shutil
import sys

from environment import installed

# QEMU's models, each with the widest level it has. Nehalem lacks AVX, Sandy Bridge only AVX2.
LEVELS = {"core2duo": "scalar", "Nehalem": "sse", "SandyBridge": "sse", "Haswell": "avx2"}
# Later releases need SSE4.2 themselves.
NUMPY = "numpy<2.4"


def try_cpus(wheel: str) -> None:
    if shutil.which("qemu-x86_64") is None:
        sys.exit("qemu-x86_64 is missing; Debian has it in the package qemu-user")
    with installed(wheel, NUMPY) as environment:
        native = environment.answers()
        for cpu, level in LEVELS.items():
            emulated = environment.answers(["qemu-x86_64", "-cpu", cpu])
            if emulated.level != level:
                sys.exit(f"{cpu} should use {level}, but uses {emulated.level}")
            emulated.check_against(native)
            print(f"{cpu}: uses {level}, and agrees with this machine's {native.level}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel")
    try_cpus(parser.parse_args().wheel)
