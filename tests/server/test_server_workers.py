"""The worker processes, a Dask cluster in their place, and the queue before them."""

import contextlib
import os
import signal
from concurrent.futures import CancelledError

import pytest
from server_tasks import deaf, faulty, patient, pid, until

from swarmroute import InputError
from swarmroute._server.refusals import Refusal
from swarmroute._server.settings import Settings
from swarmroute._server.workers import Workers


@contextlib.contextmanager
def started(**settings):
    with contextlib.closing(Workers(Settings(workers=1, queue=1, **settings))) as workers:
        workers.start()
        yield workers


@pytest.fixture(scope="module")
def local():
    with started() as workers:
        yield workers


@pytest.fixture(scope="module")
def dask():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster,
        started(dask=cluster.scheduler_address) as workers,
    ):
        yield workers


@pytest.fixture(params=["local", "dask"])
def workers(request):
    return request.getfixturevalue(request.param)


def test_a_job_reports_and_stops_with_its_best(workers):
    job = workers.submit(patient)
    until(lambda: job.progress)
    assert workers.healthy and not job.done
    job.stop()
    assert job.future.result(60) == "best so far"


def test_a_fault_names_its_place_and_no_data(workers):
    with pytest.raises(Refusal, match=r"^internal error: KeyError at server_tasks.py:\d+$"):
        workers.submit(faulty).future.result(60)


def test_a_full_queue_refuses_and_a_cancelled_job_makes_room(local):
    running = local.submit(patient)
    until(lambda: running.progress)
    waiting = local.submit(pid)
    with pytest.raises(Refusal) as full:
        local.submit(pid)
    assert (full.value.status, full.value.headers) == (503, {"Retry-After": "1"})
    waiting.cancel()
    last = local.submit(pid)
    running.cancel()
    assert last.future.result(60) == running.progress != os.getpid()
    with pytest.raises(CancelledError):
        waiting.future.result()


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_worker_that_dies_costs_one_job(local):
    doomed, next_one = local.submit(patient), local.submit(pid)
    os.kill(until(lambda: doomed.progress), signal.SIGKILL)
    with pytest.raises(Refusal, match="died"):
        doomed.future.result(60)
    assert next_one.future.result(60) != doomed.progress


def test_a_worker_that_will_not_stop_is_replaced(local):
    job = local.submit(deaf)
    until(lambda: job.progress)
    job.cancel()
    assert local.submit(pid).future.result(60) != job.progress


def test_the_time_limit_and_closing_both_keep_the_best():
    with started(max_time=0.05) as workers:
        assert workers.submit(patient).future.result(60) == "best so far"
        jobs = [workers.submit(patient), workers.submit(patient)]
    assert [job.future.result(0) for job in jobs] == ["best so far"] * 2
    with pytest.raises(Refusal, match="shutting down"):
        workers.submit(pid)


def test_a_bad_dask_address_is_refused():
    pytest.importorskip("distributed")
    with pytest.raises(InputError, match="--dask"), started(dask="nonsense://127.0.0.1"):
        pass
