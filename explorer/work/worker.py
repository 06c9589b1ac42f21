"""A worker process. It reads pickled orders from the server, and writes pickled replies."""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO

from explorer.work.previews import RECEIVER
from explorer.work.stopping import ABANDONED, STOPPED
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError, Interrupted, OracleError

MEMORY_BYTES = 3 * 2**30
_WORN_OUT_KILOBYTES = 700_000
_PROGRESS_SECONDS = 0.2


def _yield_to_the_server() -> None:
    if sys.platform == "win32":
        return
    import resource

    os.nice(5)
    if sys.platform == "linux" and resource.getrlimit(resource.RLIMIT_DATA)[1] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))


def _worn_out() -> bool:
    """Python seldom gives memory back, so a worker that has grown large is replaced."""
    if sys.platform != "linux":
        return False
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss > _WORN_OUT_KILOBYTES


def _listen(orders: "queue.Queue[bytes]") -> None:
    while True:
        try:
            order = pickle.load(sys.stdin.buffer)
        except EOFError:
            os._exit(0)
        if isinstance(order, bytes):
            STOPPED.clear()
            ABANDONED.clear()
            orders.put(order)
        else:
            (STOPPED if order == "stop" else ABANDONED).set()


def _perform(order: bytes, progress: Callable[[str], None]) -> tuple[str, Any]:
    try:
        task, arguments = pickle.loads(order)
        with clock.watching(cancelled=ABANDONED.is_set, progress=progress):
            return "done", pickle.dumps(task(*arguments))
    except (InputError, Interrupted, OracleError) as error:
        return "failed", str(error)
    except MemoryError:
        limit = f"{MEMORY_BYTES // 2**30} GB"
        return "failed", f"This needs more than the {limit} that one job may use. Try the command line."
    except Exception as error:
        traceback.print_exc()
        return (
            "failed",
            f"An unexpected fault stopped the work ({type(error).__name__}). The server's log has details.",
        )


def serve(replies: BinaryIO) -> None:
    orders: queue.Queue[bytes] = queue.Queue()
    threading.Thread(target=_listen, args=(orders,), daemon=True).start()
    last_report = 0.0

    def reply(*message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    def progress(message: str) -> None:
        nonlocal last_report
        # Counts come in floods; any other message announces a long wait and must get through.
        if time.monotonic() - last_report > _PROGRESS_SECONDS or not message[:1].isdigit():
            last_report = time.monotonic()
            reply("progress", message, False)

    RECEIVER.set(lambda news: reply("news", news, False))
    while True:
        reply(*_perform(orders.get(), progress), _worn_out())


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _yield_to_the_server()
    # A scene is made of many small objects, and collecting after every 700 stalls a drag.
    gc.set_threshold(50_000)
    # A library that prints must not corrupt the replies.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    serve(channel)
