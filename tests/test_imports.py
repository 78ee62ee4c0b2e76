"""Importing seqkit, and using its core, loads none of the heavy optional libraries."""

import subprocess
import sys

import pytest

PLOTTING = {"matplotlib", "PIL"}
CLUSTER = {"dask", "distributed"}
COMMAND_LINE = {"click", "tqdm"}
OTHER_TOOLS = {"Bio", "hypothesis", "pandas"}


def loaded_by(code):
    program = f"import sys\n{code}\nprint(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    return {module.partition(".")[0] for module in output.split()}


@pytest.mark.parametrize(
    "use",
    [
        "",
        "from seqkit import *",
        "str(seqkit.align('GATTACA', 'GCATGCT'))",
        "seqkit.Aligner('protein', mode='local').search('HEAGAWGHEE', ['PAWHEAE'])",
        "seqkit.Aligner().score_matrix(['GATTACA', 'GCATGCT'])",
        "seqkit.find('ATT', 'GATTACA'), seqkit.find_repeats('GATTACA')",
        "seqkit.automata, seqkit.formats, seqkit.reference, seqkit.stats",
    ],
)
def test_no_plotting_cluster_or_command_line_library_is_loaded(use):
    loaded = loaded_by(f"import seqkit\n{use}")
    assert "seqkit" in loaded
    assert not loaded & (PLOTTING | CLUSTER | COMMAND_LINE | OTHER_TOOLS)


def test_the_command_line_loads_only_its_own_library():
    loaded = loaded_by("import seqkit.cli")
    assert "click" in loaded
    assert not loaded & (PLOTTING | CLUSTER | OTHER_TOOLS)
