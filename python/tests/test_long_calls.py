import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import owlrev
from owlrev import KnowledgeBase

# About 10^16 solutions, so only a way of stopping ends it.
ENDLESS = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(12)) + " }"


@pytest.fixture
def kb():
    return KnowledgeBase("ontologies/trainee.ttl")


def test_a_time_out_leaves_the_knowledge_base_usable(kb):
    with pytest.raises(owlrev.LimitError) as caught:
        kb.query(ENDLESS, entailment="none", timeout=0.1)
    assert caught.value.reason == "timeout"
    assert kb.entails(":john a :Employee", timeout=float("inf"))


def test_a_plan_that_outlasts_its_first_try_is_whole_and_can_time_out(kb):
    pairs = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(4))
    update = f"DELETE {{ :john a :StudentTrainee }} WHERE {{ {pairs} }}"
    assert kb.plan(update, entailment="none").removed == kb.plan("DELETE DATA { :john a :StudentTrainee }").removed
    with pytest.raises(owlrev.LimitError):
        kb.plan(f"INSERT {{ :john :count ?n }} WHERE {{ {ENDLESS} }}", entailment="none", timeout=0.1)


def test_progress_is_reported_on_the_calling_thread_and_may_stop_the_call(kb):
    def give_up(stage, done, total):
        raise LookupError(stage, threading.current_thread())

    with pytest.raises(LookupError) as caught:
        kb.query(ENDLESS, entailment="none", progress=give_up)
    assert caught.value.args == ("evaluating the query", threading.current_thread())


def test_other_threads_run_during_a_call(kb):
    started, answered = threading.Event(), threading.Event()

    def wait_for_the_other(stage, done, total):
        started.set()
        raise LookupError(answered.wait(60))

    with ThreadPoolExecutor(1) as pool:
        endless = pool.submit(kb.query, ENDLESS, entailment="none", progress=wait_for_the_other)
        assert started.wait(60)
        assert kb.entails(":john a :Employee")
        answered.set()
        assert endless.exception().args == (True,)


def test_threads_that_change_one_knowledge_base_lose_nothing(kb):
    def insert(number):
        while True:
            try:
                return kb.apply(kb.plan(f"INSERT DATA {{ :s{number} a :Secretary }}"))
            except owlrev.PlanError as error:
                assert error.reason == "stale"

    before = len(kb)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(insert, range(60)))
    assert len(kb) == before + 60


def test_ctrl_c_raises_keyboard_interrupt():
    script = f"""
import signal, owlrev
signal.signal(signal.SIGINT, signal.default_int_handler)
kb = owlrev.KnowledgeBase("ontologies/trainee.ttl")
try:
    kb.query({ENDLESS!r}, entailment="none", progress=lambda *_: print("working", flush=True))
except KeyboardInterrupt:
    print("stopped", kb.entails(":john a :Employee"))
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "working\n"
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[0] == "stopped True\n"


def size(path):
    return len(KnowledgeBase(path, "ontologies/managers.ttl"))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_is_told_what_to_do_instead_of_hanging():
    assert size("ontologies/trainee.ttl") > 0
    with multiprocessing.get_context("fork").Pool(1) as pool, pytest.raises(owlrev.UsageError, match="spawn"):
        pool.apply_async(size, ["ontologies/trainee.ttl"]).get(60)
