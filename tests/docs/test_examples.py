"""Every example runs, in the order of its page, and gives the results that the page shows.

A comment after a Python expression is a result if it starts as a value does. It must then be the
`repr` of the value, or what a `print` prints, with `...` for any text. A `text` block straight
after a Python block is what that block prints. Of the shell, seqkit's own commands and `cp` run.
"""

import ast
import io
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import matplotlib
import pytest
from matplotlib import pyplot

from support.pages import EVERY_PAGE, ROOT, code_blocks

INSULINS = "python/seqkit/cli/insulins.fasta"
RESULT = re.compile(r"""\s*# ((?:[-\d'"(\[{]|True|False|None|\w+\().*)""")
COMMAND = re.compile(r"(?:\S*/)?(?:seqkit-py|python3? -m seqkit) (.*)")


def run_python(code, filename, names):
    """Runs a block statement by statement, and returns what it printed."""
    output = io.StringIO()
    for statement in ast.parse(code, filename).body:
        with redirect_stdout(io.StringIO()) as printed:
            if isinstance(statement, ast.Expr):
                value = eval(compile(ast.Expression(statement.value), filename, "eval"), names)
            else:
                exec(compile(ast.Module([statement], []), filename, "exec"), names)
        output.write(printed.getvalue())
        if isinstance(statement, ast.FunctionDef) and statement.name.startswith("test_"):
            names[statement.name]()
        line = code.split("\n")[statement.end_lineno - 1].encode()
        shown = RESULT.match(line[statement.end_col_offset :].decode())
        if shown and isinstance(statement, ast.Expr):
            found = printed.getvalue().strip() or repr(value)
            pattern = re.escape(shown[1]).replace(re.escape("..."), ".*")
            assert re.fullmatch(pattern, found), f"{filename}:{statement.end_lineno}: {found}"
    return output.getvalue()


def run_shell(code, environment):
    for line in code.replace("\\\n", " ").splitlines():
        if line.startswith("cp "):
            shutil.copy(*shlex.split(line, comments=True)[1:])
        elif command := COMMAND.fullmatch(line):
            words = [sys.executable, "-m", "seqkit", *shlex.split(command[1], comments=True)]
            result = subprocess.run(words, env=environment, capture_output=True, text=True)
            assert result.returncode == 0, f"{line}\n{result.stderr}"
        else:
            assert not COMMAND.search(line), f"cannot run: {line}"


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """An empty working folder but for the one file of a clone that examples read."""
    monkeypatch.chdir(tmp_path)
    Path(INSULINS).parent.mkdir(parents=True)
    shutil.copy(ROOT / INSULINS, INSULINS)
    matplotlib.use("agg")
    yield
    pyplot.close("all")


@EVERY_PAGE
def test_examples(page, clone, request):
    text = page.read_text("utf-8")
    environment = request.getfixturevalue("with_plugin") if "seqkit-edlib" in text else None
    names, printed = {"__name__": "__main__"}, None
    for language, code in code_blocks(page):
        assert language in {"python", "sh", "text", "toml"}, "an example would escape this test"
        if language == "sh":
            run_shell(code, environment)
        elif language == "text" and f"```\n\n```text\n{code.lstrip(chr(10))}" in text and printed:
            assert printed.strip() == code.strip()
        printed = run_python(code, str(page), names) if language == "python" else None


@pytest.mark.parametrize("code", ["1 + 1  # 3", "print('ab')  # 'ab'", "0.25  # 0.3..."])
def test_a_wrong_result_is_noticed(code):
    with pytest.raises(AssertionError, match="page:1"):
        run_python(code, "page", {})


def test_a_failing_command_is_noticed(clone):
    with pytest.raises(AssertionError, match=r"missing\.fasta"):
        run_shell("seqkit-py matrix missing.fasta", None)
