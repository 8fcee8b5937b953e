import shutil

import pytest

import knaplab
from knaplab import InputError, Instance, SolverError
from knaplab.cli.project import TEMPLATE
from knaplab.solving.registry import find_solver
from tests.own.support import SMALL, eventually, has_ended
from tests.support import brute_force, random_instance

needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")


@pytest.fixture
def shell(write):
    """Makes a shell script the solver `mine`, and solves SMALL with it."""

    def solve(script, places="", **budget):
        write("solvers/run.sh", script)
        write("solvers/mine.py", f"SOLVER = program('sh run.sh {{instance}} {places}')")
        return knaplab.solve(SMALL, "mine", **{"time_limit": 100} | budget)

    return solve


def test_each_line_is_a_selection_and_an_iteration(shell, capfd):
    result = shell("echo 1 0 0; echo '# hello'; echo; echo 0,0,1; echo 010; printf 110")
    assert [(step.iteration, step.value) for step in result.trace] == [(1, 4), (2, 7), (4, 9)]
    assert capfd.readouterr() == ("", "# hello\n")


def test_a_program_may_count_its_own_iterations_and_is_held_to_their_limit(shell):
    script = "echo 10: 100; echo 20:001; echo 31: 110; echo 99:; sleep 300"
    result = shell(script, iterations=30)
    assert (result.value, result.iterations_to_best, result.iterations) == (7, 20, 30)


def test_places_are_filled_and_named_files_count(write, tmp_path):
    write("solvers/run.sh", 'cat "$1" > seen; shift; echo "$@" $OMP_NUM_THREADS >> seen; echo 110')
    write(
        "solvers/mine.py",
        """
        class Params(Parameters):
            fast: bool = True
        command = "sh run.sh {instance} -s{seed} {seconds:.0f} {iterations} {threads} {fast}"
        SOLVER = program(command, params=Params)
        """,
    )
    knaplab.solve(SMALL, "mine", time_limit=None, iterations=6, seed=5, threads=2)
    seen = (tmp_path / "solvers/seen").read_text()
    assert seen == "3 1 0\n4 5 7\n1 2 3\n3\n-s5 1000000 6 2 1 2\n"
    assert find_solver("mine").files == (tmp_path / "solvers/run.sh",)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("echo 111", "infeasible selection"),
        ("echo 100; echo best: 9", "line 2 of the program's output is not a 0 or 1 .* 'best: 9'"),
        ("echo 10", "for each of the 3 items"),
        ("echo 110; exit 3", "exit status 3"),
        ("echo 110; kill -SEGV $$", "Segmentation fault"),
        ("true", "ended without printing a selection"),
    ],
)
def test_a_faulty_program_fails_its_run(shell, script, message):
    with pytest.raises(SolverError, match=message):
        shell(script)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("'./a {instance} {sed}'", "unknown place 'sed'; did you mean 'seed'"),
        ("'./a {seed}'", r"needs the place \{instance\}"),
        ("'./a {instance'", "cannot read the command"),
        ("'./a {instance}'", r"cannot start the program '\./a': No such file"),
        ("'./a {instance}', forms=('ruled',)", "cannot hold rules"),
        (
            "'{program} {instance}', build='false {program} mine.py'",
            r"build failed \(exit status 1\)",
        ),
        ("'{program} {instance}', build='no-cc {program} mine.py'", "cannot build with 'no-cc'"),
        ("'{program} {instance}', build='make OUT={program}'", "list its sources"),
    ],
)
def test_a_faulty_command_is_explained(write, arguments, message):
    write("solvers/mine.py", f"SOLVER = program({arguments})")
    with pytest.raises((InputError, SolverError), match=message):
        knaplab.solve(SMALL, "mine")


@pytest.mark.parametrize("places", ["", "{seconds}"])
def test_a_program_that_hangs_ends_with_its_run(shell, tmp_path, places):
    script = "trap '' TERM; sleep 300 & echo $! > pid; echo 001; printf 11; wait"
    assert shell(script, places, time_limit=1).value == 7
    assert eventually(lambda: has_ended((tmp_path / "solvers/pid").read_text()))


def test_a_program_with_no_clock_may_answer_the_signal_at_its_limit(shell):
    assert shell("trap 'echo 110; exit' TERM; sleep 300 & wait", time_limit=2).value == 9


def test_a_program_can_take_rules_in_a_file_of_its_own(write):
    write(
        "solvers/mine.py",
        "SOLVER = program('cat {instance}', write=lambda _: '001', forms=('ruled',))",
    )
    assert knaplab.solve(Instance([4, 5, 7], [[1, 2, 3]], [3], minimums=[2]), "mine").value == 7


@needs_compiler
def test_c_is_built_anew_after_an_edit_and_heard_without_flushing(write):
    for name, line, value in [("old", "001", 7), ("new", "110", 9)]:
        head = "#include <stdio.h>\n#include <unistd.h>\n"
        write("solvers/a.c", f'{head}int main() {{ puts("{line}"); pause(); }}')
        write(
            f"solvers/{name}.py",
            "SOLVER = program('{program} {instance}', build='cc -o {program} a.c')",
        )
        assert knaplab.solve(SMALL, name, time_limit=60, iterations=1).value == value


@needs_compiler
def test_the_headers_that_c_includes_count_without_being_named(write, tmp_path):
    write("solvers/a.c", '#include <stdio.h>\n#include "a.h"\nint main() { puts(LINE); }')
    near = write("solvers/a.h", '#pragma once\n#include "a.h"\n# include <line.h>\n')
    build = "cc -I ../include -o {program} a.c"
    for name, line, value in [("old", "001", 7), ("new", "110", 9)]:
        far = write("include/line.h", f'#define LINE "{line}"')
        write(
            f"solvers/{name}.py", f"SOLVER = program('{{program}} {{instance}}', build='{build}')"
        )
        assert knaplab.solve(SMALL, name, time_limit=60).value == value
    assert set(find_solver("new").files) == {tmp_path / "solvers/a.c", near, far}


@needs_compiler
def test_the_c_example_finds_optima_and_repeats_itself(write, tmp_path):
    shutil.copytree(TEMPLATE / "solvers", tmp_path / "solvers")
    instance = random_instance(0, items=14)
    first, again = (knaplab.solve(instance, "kicks", None, 5000, seed=3) for _ in range(2))
    assert (first.value, first.iterations) == (brute_force(instance), 5000)
    assert [step[::2] for step in first.trace] == [step[::2] for step in again.trace]
