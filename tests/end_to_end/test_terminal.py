import json
import os
import signal
from pathlib import Path

import pexpect
import pytest
from conftest import PROGRAM, answer, run


def terminal(*words):
    return pexpect.spawn(PROGRAM, list(words), encoding="utf-8", timeout=60)


def reply(screen, question, text):
    screen.expect(question + r"[^\n]*\] $")
    screen.sendline(text)


def end_of(screen):
    screen.expect(pexpect.EOF)
    screen.close()
    return screen.exitstatus


def test_a_dialogue_with_help_a_typo_and_undo():
    screen = terminal("decide", "example-4.1", "--save", "talk.json")
    reply(screen, r"\?", "help")
    screen.expect("takes back your last answer")
    reply(screen, r"\?", "exakt")
    screen.expect("Sorry")
    reply(screen, r"\?", "approximate")
    reply(screen, r"\?", "undo")
    while screen.expect([r"\] $", "Your site: "]) == 0:
        screen.sendline("")
    assert end_of(screen) == 0
    decision = answer("decide", "example-4.1", "--save", "talk.json")
    assert decision["answers"][0] == "exact"
    assert decision["status"] == "optimal"


@pytest.mark.parametrize("cut", [lambda screen: screen.sendintr(), lambda screen: screen.sendeof(),
                                 lambda screen: screen.kill(signal.SIGKILL)], ids=["Ctrl-C", "Ctrl-D", "kill"])
def test_a_dialogue_that_is_cut_off_resumes(cut):
    screen = terminal("decide", "jutland", "--save", "talk.json")
    for text in ("exact", "", "250000, 45000000"):
        reply(screen, r"\?", text)
    screen.expect(r"How important[^\n]*\] $")
    cut(screen)
    assert end_of(screen) in (3, None)
    resumed = answer("decide", "jutland", "--save", "talk.json", input="\n" * 30)
    assert resumed == answer("decide", "jutland", input="exact\n\n250000, 45000000\n" + "\n" * 30)


def test_ctrl_c_gives_the_best_site_so_far():
    Path("towns.csv").write_text(run("generate", "uniform", "-n", 20000).stdout)
    screen = terminal("solve", "towns.csv", "--method", "triples", "--metric", "l2", "--json")
    screen.expect("Ctrl-C stops")
    screen.sendintr()
    assert end_of(screen) == 3
    result = json.loads(screen.before[screen.before.index("{"):])
    assert result["status"] == "interrupted"
    assert result["value"] <= answer("solve", "towns.csv", "--metric", "l2")["value"] <= result["bound"]


def test_a_full_standard_output_is_an_error():
    assert os.waitstatus_to_exitcode(os.system(f"'{PROGRAM}' generate uniform -n 10 >/dev/full 2>/dev/null")) == 2
