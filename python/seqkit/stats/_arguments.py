"""What every public function of this package checks first."""

from seqkit._align.aligner import Aligner
from seqkit._errors import InputTypeError
from seqkit._scoring.scorer import Scorer


def checked_aligner(given: object) -> Aligner:
    if not isinstance(given, Aligner):
        raise InputTypeError(
            "aligner must be an Aligner such as seqkit.Aligner('protein', mode='local'), "
            f"not {type(given).__name__}"
        )
    return given


def sign_of(scorer: Scorer) -> int:
    """The factor that makes a better score a higher one."""
    return -1 if scorer.minimize else 1
