"""Installs each wheel, source archive or git URL into a new virtual environment, and tries it."""

import argparse
import sys

from environment import installed

DEMO_LINES = ("INS_HUMAN", "INS_BOVIN", "MALWMRLLPLLALLALWGPDPAAAFVNQHLCGSHLVEALYLVCGERGFFYTPKT")


def try_install(source: str) -> None:
    with installed(source) as environment:
        python = environment.program("python")
        for command in ([python, "-m", "seqkit"], [environment.program("seqkit-py")]):
            demo = environment.run(*command, "demo")
            if not all(line in demo for line in DEMO_LINES):
                sys.exit(f"{source}: the demo shows no alignment of the insulins:\n{demo}")
        widest = environment.answers()
        widest.check_against(environment.answers(SEQKIT_SIMD="scalar"))
    print(f"{source}: installs, runs the demo, and {widest.level} agrees with scalar")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+")
    for source in parser.parse_args().sources:
        try_install(source)
