"""The Macaulay2 package, run on the wheel's `ssq`. Its own tests are in SSQ.m2; these need a process around it."""

import os
import shutil
import subprocess

import pexpect
import pytest


@pytest.fixture
def macaulay2(project, tmp_path):
    """Runs statements after loading the package."""

    def run(*statements, **environment):
        script = tmp_path / "script.m2"
        script.write_text("\n".join([f'path = prepend("{project}/bindings/macaulay2/", path)', *statements]))
        command = [shutil.which("M2"), "--script", script]
        environment = {**os.environ, **environment}
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=environment, timeout=600)

    return run


def test_it_installs_and_passes_its_own_tests(macaulay2):
    ran = macaulay2('installPackage("SSQ", MakeInfo => false)', 'check("SSQ", Verbose => true)')
    assert ran.returncode == 0, ran.stdout + ran.stderr
    assert "warning" not in ran.stderr


@pytest.mark.parametrize("name", ["space_curve", "gotzmann_number"])
def test_an_example_prints_what_is_beside_it(macaulay2, project, name):
    script = project / "bindings/macaulay2/examples" / f"{name}.m2"
    ran = macaulay2(f'load "{script}"')
    assert ran.returncode == 0, ran.stderr
    if os.environ.get("SSQ_BLESS"):
        script.with_suffix(".out").write_text(ran.stdout)
    assert ran.stdout == script.with_suffix(".out").read_text()


def test_prints_warnings_and_errors_reach_the_user(macaulay2):
    ran = macaulay2('needsPackage "SSQ"', 'ssq "print(6*7); count(filter([1], 2 > 1)); enumerat(3)"')
    assert (ran.returncode, ran.stdout) == (1, "42\n")
    assert ran.stderr.startswith("warning: ")
    assert "did you mean `enumerate`?" in ran.stderr


def test_an_ideal_that_is_not_monomial_is_refused_with_advice(macaulay2):
    ran = macaulay2('needsPackage "SSQ"', "QQ[x, y]", 'ssq("reg(I)", {"I" => ideal(x - y)})')
    assert "monomial ideals only" in ran.stderr


def test_the_program_is_found_by_a_setting(macaulay2, tmp_path):
    folder = tmp_path / "it's $HOME; (here)"
    folder.mkdir()
    (folder / "ssq").symlink_to(shutil.which("ssq"))
    path = os.path.dirname(shutil.which("M2"))
    assert "cannot find the program ssq" in macaulay2('needsPackage "SSQ"', 'ssq "1"', PATH=path).stderr
    for setting in (
        f'needsPackage "SSQ"; programPaths#"ssq" = "{folder}"',
        f'needsPackage "SSQ"; programPaths#"ssq" = "~/{folder.name}/"',
        f'loadPackage("SSQ", Configuration => {{"program" => "{folder}/ssq"}})',
        f'loadPackage("SSQ", Configuration => {{"program" => "~/{folder.name}/ssq"}})',
    ):
        assert macaulay2(setting, 'print ssq "6*7"', PATH=path, HOME=str(tmp_path)).stdout == "42\n"


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("ssqIdeals(2, QQ[a, b], OrderVariables => Up)", "are ignored"),
        ('ssq("p", {"p" => (QQ[s])_0, "q" => (QQ[t])_0})', "all come back in QQ[t"),
        ('ssq("x_1", {"A" => QQ[x_1, x_2], "B" => QQ[x_1, x_2]})', "are y0, y1"),
    ],
)
def test_what_is_renamed_or_ignored_is_told(macaulay2, statement, words):
    assert words in macaulay2('needsPackage "SSQ"', statement).stderr


def test_an_alarm_ends_the_program_too(macaulay2, tmp_path):
    endless = f'ssq "count(enumerate(1000, PP(3)) |> filter(tangent_dim < 0)) # {tmp_path}"'
    ran = macaulay2('needsPackage "SSQ"', f'try (alarm 1; {endless}) else print "stopped"')
    assert ran.stdout == "stopped\n"
    assert subprocess.run(["pgrep", "-f", f"# {tmp_path}"]).returncode == 1


def test_an_interrupt_returns_to_the_prompt(project, tmp_path):
    prompt = pexpect.spawn("M2", ["-q"], cwd=tmp_path, encoding="utf-8", timeout=120)
    prompt.sendline(f'needsPackage("SSQ", FileName => "{project}/bindings/macaulay2/SSQ.m2");')
    prompt.expect("i2 : ")
    prompt.sendline('ssq "save(1, \\"begun.txt\\"); count(enumerate(1000, PP(3)) |> filter(tangent_dim < 0))"')
    while not (tmp_path / "begun.txt").exists():
        assert prompt.expect([pexpect.TIMEOUT, "i3 : "], timeout=0.1) == 0
    prompt.sendintr()
    prompt.expect("interrupted")
    prompt.expect("i3 : ")
    prompt.sendline('ssq "6 * 1001"')
    prompt.expect("o3 = 6006")
    prompt.close()
