"""Real processes, with terminals, pipes and encodings of every kind."""

import json
import os
import select
import signal
import subprocess
from pathlib import Path

import pytest
from cli_support import COMMAND, ORDERS, QUICK, SOFT, run, saved

import swarmroute as sr

SOLVE = [*COMMAND, "solve", "orders.csv", *SOFT, *QUICK]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals and signals")


def read_until(descriptor, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([descriptor], [], [], 60)[0], f"no {wanted} in {seen}"
        seen += os.read(descriptor, 4096)
    return seen


@posix_only
@pytest.mark.parametrize(("encoding", "sent"), [("utf-8", "SIGINT"), ("ascii", "SIGTERM")])
def test_a_terminal_shows_progress_and_a_signal_keeps_the_best_plan(encoding, sent):
    sr.write(sr.example(), "problem.json")
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        [*COMMAND, "solve", "problem.json", "--time-limit", "600", "--json", "--out", "plan.sol"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "80", "PYTHONIOENCODING": encoding},
        # A shell's background job inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        read_until(screen, b"vehicles")
        process.send_signal(signal.Signals[sent])
        read_until(screen, b"\x1b[?25h")  # the cursor is shown again
        printed = json.loads(process.communicate(timeout=60)[0])
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert process.returncode == 128 + signal.Signals[sent]
    assert printed["feasible"]
    assert sr.read_plan(sr.example(), "plan.sol").cost == pytest.approx(printed["cost"])


def test_no_progress_goes_to_a_pipe_even_when_colour_is_forced():
    done = subprocess.run(SOLVE, capture_output=True, env={**os.environ, "FORCE_COLOR": "1"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"\x1b" not in done.stdout


@posix_only
@pytest.mark.parametrize("flags", [[], ["--help"]])
def test_a_closed_pipe_is_no_error_and_the_plan_is_written(flags):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        command = [*SOLVE, "--out", "plan.sol", *flags]
        done = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (0, b"")
    assert Path("plan.sol").exists() == (not flags)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_behind_standard_output_is_an_error():
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*SOLVE, "--json"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert b"cannot write to standard output" in done.stderr and b"Traceback" not in done.stderr


def test_a_narrow_encoding_escapes_the_summary_and_keeps_json_exact():
    saved("orders.csv", ORDERS.replace("inn", "Café 茶🍵"))
    narrow = {**os.environ, "PYTHONIOENCODING": "latin-1"}
    assert b"Caf\xe9 \\u8336" in subprocess.check_output(SOLVE, env=narrow)
    plan = json.loads(subprocess.check_output([*SOLVE, "--json"], env=narrow))
    assert "Café 茶🍵" in json.dumps(plan, ensure_ascii=False)


def test_ids_are_neither_markup_nor_terminal_escapes():
    name = "[red]\x1b[2J\x9b\nx\u202e"
    problem = sr.read("orders.csv", capacity=6, late_cost=1, vehicle_cost=50)
    sr.write(problem.replace(ids=["depot", name, "mill"], name=name), "problem.json")
    done = run("solve", "problem.json", *QUICK)
    assert done.out.count(r"[red]\x1b[2J\x9b\nx\u202e") == 3  # the title, the stop, the late list
    assert done.out.isascii() and "\x1b" not in done.out
    assert "\x1b" not in run("solve", "\x1b[2J.csv").err
