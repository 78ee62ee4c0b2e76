"""Makes each bound wrong by one, in a copy of the extension, for the campaign to notice."""

import argparse
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from . import checked_build

_FOLDER = checked_build.ROOT / "target" / "mutants"
_CORE = Path("rust/core/src")
_SWITCH = """
/// 1 if the environment names this fault, and else 0.
fn planted(name: &str) -> i64 {
    static CHOSEN: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    (CHOSEN.get_or_init(|| std::env::var("SEQKIT_FAULT").unwrap_or_default()) == name).into()
}
"""


class Fault(NamedTuple):
    file: str
    right: str
    wrong: str
    """`ONE` is 1 when the fault is switched on. Among doubled losses, a point is `2 * ONE`."""


FAULTS = {
    "band": Fault("bounds/band_proof.rs", "saturating_sub(score)", "saturating_sub(score + ONE)"),
    "ahead": Fault("bounds/ahead.rs", "        bound\n    }", "        bound - ONE\n    }"),
    "seeds": Fault("bounds/seeds.rs", "let forgiven = open", "let forgiven = -2 * ONE + open"),
    "blocks": Fault("bounds/blocks.rs", "(least - open)", "(least - open + 2 * ONE)"),
    "intact-kmers": Fault(
        "bounds/pigeonhole.rs", "count.saturating_sub(", "(count + ONE as usize).saturating_sub("
    ),
    "drift": Fault(
        "bounds/pigeonhole.rs",
        "self.errors.gap_letter) as usize",
        "self.errors.gap_letter - ONE).max(0) as usize",
    ),
    "anchors": Fault(
        "bounds/proven_anchors.rs", "before[index] + price", "before[index] + 2 * ONE + price"
    ),
    "variants": Fault(
        "bounds/deletion_variants.rs", "<= allowed", "<= allowed.saturating_sub(ONE as u32)"
    ),
    "wavefront": Fault(
        "kernels/wavefront/fronts.rs",
        "offset.unsigned_abs() >",
        "offset.unsigned_abs() + ONE as usize >",
    ),
    "diagonal": Fault("bounds/diagonal.rs", "Some(match left_over", "Some(ONE + match left_over"),
    "gapless": Fault("kernels/gapless.rs", "while cost <=", "while cost - ONE <="),
}


def with_faults(path: Path) -> str:
    """The text of a source file, with each of its faults ready to be switched on."""
    text = (checked_build.ROOT / path).read_text()
    for name, fault in FAULTS.items():
        if path == _CORE / fault.file:
            if text.count(fault.right) != 1:
                raise ValueError(f"the fault {name!r} no longer fits {path}")
            text = text.replace(
                fault.right, fault.wrong.replace("ONE", f'crate::planted("{name}")')
            )
    return text + _SWITCH if path == _CORE / "lib.rs" else text


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m stress.mutants", description=__doc__)
    parser.add_argument("faults", nargs="*", default=list(FAULTS), help=", ".join(FAULTS))
    parser.add_argument("--cases", type=int, default=3_000_000, help="the most, for each fault")
    arguments = parser.parse_args()
    environment = checked_build.build_copy(_FOLDER, with_faults, {})
    missed = []
    for name in arguments.faults:
        program = f"from stress.mutants import hunt; hunt({arguments.cases})"
        outcome = subprocess.check_output(
            [sys.executable, "-W", "ignore", "-c", program],
            env=environment | {"SEQKIT_FAULT": name, "RUST_BACKTRACE": "0"},
            text=True,
        )
        print(f"{name:14}{outcome or 'NOT CAUGHT'}".strip(), flush=True)
        missed += [name] * (not outcome)
    sys.exit(1 if missed else 0)


def hunt(cases: int) -> None:
    """Prints how the campaign first fails, if it does."""
    import seqkit

    from .campaign.rounds import run
    from .campaign.tally import DisagreementError

    try:
        run("mutants", cases)
    except (DisagreementError, seqkit.SeqkitError) as error:
        print(type(error).__name__, error.__notes__[-1])


if __name__ == "__main__":
    main()
