import gc
import os
import signal
import sys
import threading
import time

import networkx as nx
import pytest
from conftest import processes_in

import pliable

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it looks for processes in /proc")
PATIENCE_SECONDS = 120  # only ends a test that would hang


def wait_until(condition):
    start = time.monotonic()
    while not condition():
        assert time.monotonic() - start < PATIENCE_SECONDS
        time.sleep(0.01)


@pytest.fixture
def interruptible():
    """A shell has its background jobs ignore SIGINT, and Python then raises no KeyboardInterrupt."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_an_interrupt_leaves_no_process_and_no_file(scratch, tmp_path, interruptible):
    # Each call waits for an algorithm that never ends, so the interrupt cannot come too late.
    mark = tmp_path / "started"
    options = {"algorithm": f"slow=sh -c 'touch {mark}; sleep 1000'", "time_limit": 1000}

    def interrupt():
        wait_until(mark.exists)
        assert processes_in(scratch)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    for call in (lambda: pliable.solve("cycle:", **options), lambda: pliable.solve_many(["cycle:"] * 9, **options)):
        thread = threading.Thread(target=interrupt)
        thread.start()
        with pytest.raises(KeyboardInterrupt):
            call()
        thread.join()
        wait_until(lambda: not processes_in(scratch))
        assert not list(scratch.iterdir())
        mark.unlink()


def test_an_instance_has_a_process_only_while_it_is_in_use(scratch):
    instance = pliable.solve(nx.path_graph(3), costs="unit").instance
    assert not processes_in(scratch)
    assert len(instance.cores()) == 2
    os.kill(*processes_in(scratch), signal.SIGKILL)
    with pytest.raises(RuntimeError, match="ended with the status"):
        instance.cores()
    assert len(instance.cores()) == 2
    del instance
    gc.collect()
    assert not processes_in(scratch) and not list(scratch.iterdir())
