"""Jobs for the worker's tests; the child process imports them from here."""

import os
import time


def report_and_hang(publish):
    publish(os.getpid())
    time.sleep(300)


def chatter(publish):
    os.write(1, b"noise")
    publish("result")


def crash(publish):
    os._exit(9)
