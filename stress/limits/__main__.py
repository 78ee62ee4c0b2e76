"""`python -m stress.limits [WORD ...]` runs the probes whose group and name have every word."""

import sys

import numpy  # noqa: F401  Loaded before the fork, so that no probe is charged for it.

from .probes import GROUPS


def main() -> None:
    results = []
    for group, probes in GROUPS.items():
        for probe in probes:
            name = f"{group}: {probe.name}"
            if all(word in name for word in sys.argv[1:]):
                passed, (ending, seconds, mebibytes) = probe.run()
                verdict = "ok" if passed else "FAILED"
                print(f"{verdict:6} {name:36} {seconds:5.1f} s {mebibytes:5} MiB  {ending[:150]}")
                results.append(passed)
    print(f"{sum(results)} of {len(results)} probes passed")
    sys.exit(0 if results and all(results) else 1)


if __name__ == "__main__":
    main()
