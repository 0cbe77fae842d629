"""A plug-in of coverage.py for child processes that are killed, and so cannot save their data at the end.

They save before each message that they send.
"""

import os
from multiprocessing.connection import Connection

import coverage


def _saving_first(send):
    def wrapper(self, *arguments):
        coverage.Coverage.current().save()
        send(self, *arguments)

    return wrapper


def coverage_init(registry, options):
    def in_child():
        Connection.send, Connection.send_bytes = saving

    saving = _saving_first(Connection.send), _saving_first(Connection.send_bytes)
    if Connection.send.__module__ != __name__:
        os.register_at_fork(after_in_child=in_child)
