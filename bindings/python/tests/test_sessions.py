"""Sessions, lazy values, errors, interrupts and threads."""

import doctest
import itertools
import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
import warnings

import pandas
import pytest

import ssq

# It lists for ever, and finds nothing.
ENDLESS = "enumerate(1000, PP(3)) |> filter(tangent_dim < 0)"


def test_a_session_keeps_names_functions_and_the_ring():
    session = ssq.Session()
    session["d"] = 8
    session.eval("use PP(3); twice(n) = 2n; S = enumerate(d)")
    assert session.eval("twice(count(S)) + k", k=1) == 25
    assert (session["k"], str(session["x1"]), str(session.ring)) == (1, "x1", "QQ[x0..x3]")
    assert list(session) == ["S", "ans", "d", "k", "twice"]
    assert "twice" in session
    assert "other" not in session
    with pytest.raises(KeyError):
        session["other"]
    with pytest.raises(ssq.Error, match="variable of the ring"):
        session["x0"] = 1


def test_two_spellings_of_one_name_are_refused():
    with pytest.raises(ValueError, match="I_1 and I1 are one name"):
        ssq.eval("I_1", I_1=1, I1=2)
    assert ssq.eval("[I_1, I2]", I_1=1, I2=2) == [1, 2]


def test_eval_starts_afresh():
    ssq.eval("n = 1")
    with pytest.raises(ssq.Error):
        ssq.eval("n")


def test_the_ring_of_an_ideal_becomes_current_unless_it_hides_a_name():
    line = ssq.ideal([[1, 0, 0, 0], [0, 1, 0, 0]], "a..d")
    assert str(ssq.eval("I + ideal(c^2)", I=line)) == "ideal(a, b, c^2)"
    assert ssq.eval("hilbert_function(I, d)", I=line, d=3) == 4
    with pytest.raises(ssq.Error, match="variable of the ring"):
        ssq.eval("d", d=3, R=line.ring)
    session = ssq.Session()
    session["d"] = 3
    with pytest.warns(ssq.Warning, match="replace your names: d"):
        session["R"] = line.ring


def test_an_error_has_its_excerpt_and_keeps_earlier_statements():
    session = ssq.Session()
    with pytest.raises(ssq.Error) as caught:
        session.eval("a = 1\na = count(enumerat(3))")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.kind, error.line, error.column, error.help) == ("evaluation", 2, 11, "did you mean `enumerate`?")
        assert re.search(r"2 │ a = count\(enumerat\(3\)\)\n.*\^{8}", str(error))
    assert session["a"] == 1


def test_warnings_are_pythons():
    source = "n = count(filter([1], 2 > 1))"
    with pytest.warns(ssq.Warning) as caught:
        ssq.eval(source)
    assert caught[0].filename == __file__
    session = ssq.Session()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(ssq.Warning):
            session.eval(source)
    assert "n" not in session


def test_print_goes_to_pythons_output(capsys):
    ssq.eval('print("n =", 3/2); 7; print("é"); print([1, 2])')
    assert capsys.readouterr().out == "n = 3/2\né\n[1, 2]\n"


def test_a_lazy_value_stays_lazy():
    vast = ssq.eval("enumerate(100, PP(3))")
    assert isinstance(vast, ssq.Lazy)
    assert vast.count() == 2861893491
    first = list(itertools.islice(vast, 3))
    assert first == ssq.eval("list(take(S, 3))", S=vast)
    assert first[0] in vast
    assert ssq.eval("lexideal(99, PP(3))") not in vast
    assert ssq.eval("S |> filter(reg <= 8) |> count", S=vast) == ssq.eval(
        "count(filter(enumerate(100, PP(3)), reg < 9))"
    )
    assert vast
    assert not ssq.eval("S |> filter(reg < 2)", S=vast)
    assert ssq.eval("record(S = enumerate(100, PP(3)))")["S"].count() == 2861893491


def test_iteration_gives_every_element_once():
    family = ssq.eval("enumerate(4z + 14, PP(6))")
    ideals = list(family)
    assert len(ideals) == len(set(ideals)) == 27486
    assert ssq.eval("enumerate(4, PP(3)) |> map(reg)") == [2, 3, 4]


def test_an_error_comes_after_the_elements_before_it():
    elements = iter(ssq.eval("enumerate(4, PP(3)) |> map(6 / (4 - reg))"))
    assert (next(elements), next(elements)) == (3, 6)
    with pytest.raises(ssq.Error, match="division by zero"):
        next(elements)


def test_a_select_makes_a_data_frame():
    frame = pandas.DataFrame(ssq.eval("enumerate(3z + 1, PP(3)) |> select(ideal, reg, betti)"))
    assert list(frame.columns) == ["ideal", "reg", "betti"]
    assert (frame["reg"].tolist(), frame["betti"][1], str(frame["reg"].dtype)) == ([2, 3, 4], [4, 4, 1], "int64")
    assert ssq.eval("map(S, tangent_dim)", S=frame["ideal"]) == [12, 16, 15]


def test_the_memory_limit_holds_and_can_be_changed():
    session = ssq.Session(threads=1, memory="20M")
    assert (session.threads, session.memory) == (1, 20 << 20)
    source = "count(list(enumerate(60, PP(3)) |> take(200000)))"
    with pytest.raises(ssq.Error, match=r"Session\(memory=") as caught:
        session.eval(source)
    assert caught.value.kind == "memory"
    # This is small in ssq, which shares the parts, and would fill the machine as Python's lists.
    with pytest.raises(ssq.Error, match="memory"):
        session.eval("x = [1]" + "; x = [x, x]" * 50 + "; x")
    session.memory = None
    assert session.eval(source) == 200000


@pytest.mark.parametrize("limits", [{"threads": 0}, {"memory": -1}, {"memory": "much"}])
def test_wrong_limits_are_refused(limits):
    with pytest.raises(ValueError, match=r"positive|size"):
        ssq.Session(**limits)


def wait_until_idle():
    """Returns once this process uses no processor time, which shows that stopped work has really ended."""
    for _ in range(200):
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.005:
            return
    pytest.fail("the work goes on")


@pytest.mark.parametrize(
    "work",
    [
        lambda session: session.eval("n = count(S)"),
        lambda session: session["S"].count(),
        lambda session: next(iter(session["S"])),
    ],
)
def test_an_interrupt_stops_the_work_and_keeps_the_session(work):
    session = ssq.Session()
    session.eval(f"n = 1; S = {ENDLESS}")
    paused = iter(session.eval("enumerate(31, PP(3))"))
    next(paused)
    # The timer's thread needs the GIL to send the signal, so this also shows that the work has released it.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        work(session)
    wait_until_idle()
    assert session.eval("n + 1") == 2
    assert sum(1 for _ in paused) == 6480


def test_threads_take_turns_with_a_session():
    session = ssq.Session()
    session["n"] = 0
    threads = [threading.Thread(target=lambda: [session.eval("n = n + 1") for _ in range(50)]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert session["n"] == 200


def in_a_fork(work):
    """What the work returns in a forked process, or the message of its error."""

    def answer():
        try:
            answers.put(work())
        except ssq.Error as error:
            answers.put(error.message)

    forking = multiprocessing.get_context("fork")
    answers = forking.Queue()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        forking.Process(target=answer, daemon=True).start()
    return answers.get(timeout=60)


def test_a_session_works_on_in_a_forked_process():
    session = ssq.Session(threads=2)
    source = "sum(enumerate(30, PP(3)), tangent_dim)"
    expected = session.eval(source)
    assert in_a_fork(lambda: session.eval(source)) == expected


def test_an_iteration_cannot_go_on_in_a_forked_process():
    family = ssq.eval("enumerate(31, PP(3))")
    begun = iter(family)
    next(begun)
    assert "before this process was forked" in in_a_fork(lambda: len(list(begun)))
    assert in_a_fork(lambda: len(list(family))) == 6481
    assert len(list(begun)) == 6480


def test_a_session_that_another_thread_holds_is_refused_in_a_forked_process():
    session, is_held, may_end = ssq.Session(), threading.Event(), threading.Event()

    def elements():
        is_held.set()
        may_end.wait()
        yield 1

    holder = threading.Thread(target=lambda: session.eval("xs", xs=elements()))
    holder.start()
    try:
        is_held.wait()
        assert "another thread was using this session" in in_a_fork(lambda: session.eval("1"))
        assert in_a_fork(lambda: ssq.eval("2")) == 2
    finally:
        may_end.set()
        holder.join()
    assert session["xs"] == [1]


SAVE = f"ssq.eval('save({ENDLESS}, \"all.jsonl\")')"


@pytest.mark.parametrize(
    ("script", "sent", "status"),
    [
        *((SAVE, sent, -sent) for sent in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGALRM)),
        (f"threading.Thread(target=lambda: {SAVE}).start()", signal.SIGTERM, -signal.SIGTERM),
        (f"signal.signal(signal.SIGTERM, lambda *_: sys.exit(7)); {SAVE}", signal.SIGTERM, 7),
        (SAVE, signal.SIGINT, -signal.SIGINT),
        (f"threading.Thread(target=lambda: {SAVE}, daemon=True).start(); input()", signal.SIGINT, -signal.SIGINT),
    ],
)
def test_a_signal_leaves_no_temporary_file(tmp_path, script, sent, status):
    start = "import resource, signal, ssq, sys, threading; resource.setrlimit(resource.RLIMIT_CORE, (0, 0))"
    # A background job starts with SIGQUIT ignored.
    command = [sys.executable, "-c", f"{start}; signal.signal(signal.SIGQUIT, signal.SIG_DFL); {script}"]
    with subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE) as python:
        try:
            while not list(tmp_path.iterdir()):
                assert python.poll() is None
                time.sleep(0.01)
            python.send_signal(sent)
            assert python.wait(timeout=60) == status
        finally:
            python.kill()
    assert list(tmp_path.iterdir()) == []


def test_a_forked_process_that_ends_leaves_its_parents_save_alone(tmp_path):
    script = f"""if True:
        import os, ssq, sys, threading, time
        threading.Thread(target=lambda: {SAVE}, daemon=True).start()
        while not os.listdir():
            time.sleep(0.01)
        if os.fork() == 0:
            sys.exit()
        os.wait()
        print(len(os.listdir()))
    """
    ran = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (ran.returncode, ran.stdout, list(tmp_path.iterdir())) == (0, "1\n", [])


def test_signals_act_as_before_once_the_work_is_over():
    script = """if True:
        import signal, ssq, time
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        ssq.eval("1")
        signal.raise_signal(signal.SIGHUP)
        signal.raise_signal(signal.SIGTERM)
        time.sleep(60)
    """
    assert subprocess.run([sys.executable, "-c", script]).returncode == -signal.SIGTERM


def test_the_examples_in_the_docstrings():
    finder, runner = doctest.DocTestFinder(), doctest.DocTestRunner()
    for name, thing in [("ssq", ssq), *((name, getattr(ssq, name)) for name in ssq.__all__)]:
        for test in finder.find(thing, name, module=False if thing is not ssq else None, globs=vars(ssq).copy()):
            runner.run(test)
    assert runner.failures == 0
    assert runner.tries > 8


def test_the_examples_in_the_manual(project):
    page = (project / "docs/systems/python.md").read_text()
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0))
    assert result.failed == 0
    assert result.attempted > 10
