"""Worker processes shared by all visitors.

Solving in the server's own process would let one visitor's job hold up every page, and a job that
ignores its time limit could not be ended.
"""

import contextlib
import hashlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, TypeVar

from explorer.work.previews import Preview
from oneexact_core.runs.forecast import Forecast
from oneexact_core.support.errors import InputError

Outcome = TypeVar("Outcome")

WORKERS = 6
CACHE_BYTES = 150 * 2**20
# For reading the instance, checking the run and building its scene.
OVERHEAD_SECONDS = 90
_GRACE_SECONDS = {"stop": 30, "cancel": 2, "abandon": 2}
_POLL_SECONDS = 0.1
_LONG_JOB_SECONDS, _LOWEST_PRIORITY = 8, 19
# A page that waits for a job asks several times a second. One that has stopped asking is gone.
_UNWATCHED_SECONDS = 20


def job_key(task: Callable[..., object], arguments: tuple[object, ...]) -> str:
    return hashlib.sha256(repr((task.__module__, task.__qualname__, arguments)).encode()).hexdigest()


class Job(Generic[Outcome]):
    """Set `request` to "stop" for a partial result, to "cancel" for none, or to "abandon" if nobody waits."""

    def __init__(self, key: str, order: bytes, seconds: float) -> None:
        self.key, self.order, self.seconds = key, order, seconds
        self.progress = "Waiting for a free worker"
        self.preview: Preview | None = None
        self.forecast: Forecast | None = None
        self.request: str | None = None
        self.created = self.watched = time.monotonic()
        self._finished = threading.Event()
        self._payload: bytes | str = b""

    def wait(self, seconds: float) -> bool:
        self.watched = time.monotonic()
        return self._finished.wait(seconds)

    def finish(self, payload: bytes | str) -> None:
        """With a pickled outcome, or with the reason why there is none."""
        self._payload, self.order, self.preview = payload, b"", None
        self._finished.set()

    @cached_property
    def outcome(self) -> Outcome:
        """This visitor's own copy. Raises InputError if the job failed."""
        if isinstance(self._payload, str):
            raise InputError(self._payload)
        outcome: Outcome = pickle.loads(self._payload)
        return outcome


class _Worker:
    def __init__(self) -> None:
        # -P keeps the folder that the server was started in off the import path.
        command = [sys.executable, "-P", "-m", "explorer.work.worker"]
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )
        self.replies: queue.Queue[tuple[str, Any, bool]] = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout, contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                self.replies.put(pickle.load(self.process.stdout))
        self.replies.put(("failed", "The worker ended unexpectedly, perhaps for lack of memory.", True))

    def send(self, order: bytes | str) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError):
            pickle.dump(order, self.process.stdin)
            self.process.stdin.flush()

    def end(self) -> None:
        assert self.process.stdin
        self.process.kill()
        self.process.wait()
        with contextlib.suppress(OSError):
            self.process.stdin.close()

    def _demote(self) -> bool:
        """A long job gets the processor last. That cannot be undone, so its worker is then replaced."""
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.process.pid, _LOWEST_PRIORITY)
        return True

    def perform(self, job: Job[Any]) -> tuple[bytes | str, bool]:
        """The job's payload, and whether this worker must be replaced."""
        started, sent, demoted = time.monotonic(), None, False
        deadline = started + job.seconds
        job.progress = "Reading the instance"
        self.send(job.order)
        while time.monotonic() < deadline:
            if not demoted and time.monotonic() - started > _LONG_JOB_SECONDS:
                demoted = self._demote()
            if time.monotonic() - job.watched > _UNWATCHED_SECONDS:
                job.request = "abandon"
            if job.request and job.request != sent:
                sent = job.request
                self.send(sent)
                deadline = min(deadline, time.monotonic() + _GRACE_SECONDS[sent])
            with contextlib.suppress(queue.Empty):
                kind, payload, worn_out = self.replies.get(timeout=_POLL_SECONDS)
                if kind == "progress":
                    job.progress = payload
                elif isinstance(payload, Preview):
                    job.preview = payload
                elif isinstance(payload, Forecast):
                    job.forecast = payload
                else:
                    return payload, worn_out or demoted
        return (
            "The work was cancelled."
            if sent
            else "The work took too long, and was ended. Try the command line.",
            True,
        )


class Pool:
    """Equal jobs share their outcome, so a class that follows one link solves it once."""

    def __init__(self, workers: int = WORKERS, cache_bytes: int = CACHE_BYTES) -> None:
        self._cache_bytes = cache_bytes
        self._slots = threading.Semaphore(workers)
        self._idle: list[_Worker] = []
        self._lock = threading.Lock()
        self._cache: OrderedDict[str, bytes] = OrderedDict()

    def submit(
        self, task: Callable[..., Outcome], *arguments: object, seconds: float = 0, fresh: bool = False
    ) -> Job[Outcome]:
        """`task` is a module's function, and the arguments' repr identifies them. `fresh` skips the cache."""
        job: Job[Outcome] = Job(job_key(task, arguments), b"", seconds + OVERHEAD_SECONDS)
        if fresh:
            with self._lock:
                self._cache.pop(job.key, None)
        if not self._answer_from_cache(job):
            job.order = pickle.dumps((task, arguments))
            threading.Thread(target=self._attend, args=(job,), daemon=True).start()
        return job

    def run(self, task: Callable[..., Outcome], *arguments: object) -> Outcome:
        job = self.submit(task, *arguments)
        while not job.wait(_POLL_SECONDS):
            pass
        return job.outcome

    def close(self) -> None:
        while self._idle:
            self._idle.pop().end()

    def _answer_from_cache(self, job: Job[Any]) -> bool:
        with self._lock:
            if job.key not in self._cache:
                return False
            self._cache.move_to_end(job.key)
            job.finish(self._cache[job.key])
            return True

    def _attend(self, job: Job[Any]) -> None:
        while not self._slots.acquire(timeout=_POLL_SECONDS):
            if job.request:
                job.finish("The work was cancelled.")
                return
        try:
            if not self._answer_from_cache(job):
                self._perform(job)
        except OSError as error:
            job.finish(f"No worker process could be started: {error.strerror}.")
        finally:
            self._slots.release()

    def _perform(self, job: Job[Any]) -> None:
        with self._lock:
            worker = self._idle.pop() if self._idle else None
        if worker and worker.process.poll() is not None:
            worker.end()
            worker = None
        worker = worker or _Worker()
        payload, worn_out = worker.perform(job)
        if worn_out:
            worker.end()
        with self._lock:
            if not worn_out:
                self._idle.append(worker)
            if isinstance(payload, bytes) and job.request is None:
                self._cache[job.key] = payload
                while sum(map(len, self._cache.values())) > self._cache_bytes:
                    self._cache.popitem(last=False)
        job.finish(payload)
