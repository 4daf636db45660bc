import base64
import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT, answer, run
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync "
                 "disable-component-update disable-dev-shm-usage window-size=1300,1000").split():
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as browser:
        yield browser


@pytest.fixture
def show(chromium):
    """Opens a command's report. Afterwards the console must be empty, and nothing may have been fetched."""
    def open_report(*words):
        assert run(*words, "--report", "page.html").returncode == 0
        chromium.get(Path("page.html").resolve().as_uri())
        return lambda name: chromium.find_element("id", name)

    chromium.get_log("performance")
    yield open_report
    assert chromium.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in chromium.get_log("performance")]
    fetched = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
    assert {url for url in fetched if not url.startswith("data:")} == {Path("page.html").resolve().as_uri()}


def shown_site(part):
    return json.loads(part("projection").get_attribute("data-site"))


def picture(chromium):
    chromium.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")
    return chromium.execute_script("return document.getElementById('map').toDataURL()")


@pytest.mark.parametrize("words", [
    ["solve", "jutland", "--metric", "l2", "--method", "gbsss"],
    ["frontier", "example-4.1", "--method", "ibsss"],
    ["compare", "example-3.1"],
    ["project", "jutland", "--reference", "250000,45000000"],
    ["decide", "jutland", "--script", ROOT / "papers/nadirler2004/jutland.dialogue"]], ids=lambda words: words[0])
def test_each_report_draws_and_answers_the_keyboard(chromium, show, words):
    part = show(*words)
    before = picture(chromium)
    part("map").send_keys("+")
    assert picture(chromium) != before
    if words[0] not in ("decide", "project"):
        before = picture(chromium)
        part("search-step").send_keys(Keys.HOME)
        assert picture(chromium) != before


@pytest.mark.parametrize("wish,steps", [((250000, 45e6), 40), ((400000, 51e6), 0), ((1, 1), -30), ((9e5, 9e7), 50)])
def test_the_projection_agrees_with_the_program(chromium, show, wish, steps):
    part = show("frontier", "jutland")
    for name, value in zip(("reference-L", "reference-W"), wish):
        part(name).send_keys(Keys.CONTROL, "a")
        part(name).send_keys(str(int(value)))
    part("importance").send_keys((Keys.RIGHT if steps > 0 else Keys.LEFT) * abs(steps))
    picture(chromium)
    share = 0.5 + steps / 100
    expected = answer("project", "jutland", "--reference", "{},{}".format(*wish), "--importance", f"{share},{1 - share}")
    assert [shown_site(part)[key] for key in "LW"] == pytest.approx([expected["L"], expected["W"]], 1e-7)


def test_names_stay_text_in_the_page_and_its_download(chromium, show):
    Path("towns.csv").write_text("name,x,y\n</script><b>,0,0\n=1+1,10,3\n=1+1,10,3\n")
    part = show("frontier", "towns.csv", "--region", "-9,-9,12,6")
    chromium.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": os.getcwd()})
    for across, down in ((-150, 100), (200, -100)):
        held = ActionChains(chromium).move_to_element(part("curve")).click_and_hold()
        held.move_by_offset(across, down).release().perform()
        part("pin").click()
    picture(chromium)
    assert "=1+1" in part("candidates").text and "</script><b>" in part("candidates").text
    assert chromium.find_elements("tag name", "b") == []
    part("download").click()
    for _ in range(600):
        if Path("candidates.csv").exists():
            break
        time.sleep(0.05)
    assert "\"'=1+1\"" in Path("candidates.csv").read_text()


def test_a_million_points_make_a_small_page_that_says_so(show):
    Path("towns.csv").write_text(run("generate", "uniform", "-n", 1_000_000).stdout)
    assert "of 1000000 are shown" in show("solve", "towns.csv")("notes").text
    assert Path("page.html").stat().st_size < 5e6


@pytest.mark.parametrize("words", [
    ["solve", "--top", 3, "--apart", 20], ["solve", "--within", "<b>road=1"], ["land"], ["frontier"], ["compare"],
], ids=["shortlist", "infeasible", "land", "frontier", "compare"])
def test_layers_are_drawn_and_their_names_stay_text(chromium, show, words):
    plan = 'format = 1\ninput = "example-4.1"\n[[layers]]\nname = "<b>road"\nsetback = 5\nfile = "POINT (50 {})"\n'
    pictures = []
    for start in (10, 90):
        Path("plan.toml").write_text(plan.format(start))
        part = show(words[0], "plan.toml", *words[1:])
        assert "<b>road" in part("legend").text and chromium.find_elements("tag name", "b") == []
        pictures.append(picture(chromium))
    assert pictures[0] != pictures[1]


def test_another_pair_is_shown_in_its_own_names_and_signs(show):
    words = ("example-4.1", "--metric", "l2", "--wind", "250,0.5", "--criteria", "minimax,maxisum")
    part = show("frontier", *words)
    assert part("curve-title").text == "minimax against maxisum"
    for key, wish in (("L", "90"), ("W", "700")):
        part(f"reference-{key}").send_keys(Keys.CONTROL, "a", Keys.NULL, wish)
    expected = answer("project", *words, "--reference", "90,700")
    assert shown_site(part)["location"] == pytest.approx(expected["location"], abs=0.1)
    assert f"minimax = {int(expected['values'][0])}" in part("projection").text


def test_the_page_shows_every_site_of_several(show):
    words = ("example-4.1", "--candidates", "MULTIPOINT (0 50, 40 50, 60 45, 100 40, 50 95, 30 70)", "--facilities", 2)
    segments = answer("frontier", *words)["segments"]
    outcomes = [[site["location"] for site in segment["from"]["sites"]] for segment in segments]
    part = show("frontier", *words)
    assert [site["location"] for site in shown_site(part)["sites"]] in outcomes
    assert part("projection").text.count("(") == 2


def county():
    """One row is incomplete, and a remote islet belongs to the region."""
    Path("my towns.csv").write_text("name,lon,lat,people\nAsh,9,55,1000\nElm,9.1,55.5,3000\nOak,10,55.1,6000\nYew,,,1\n")
    region = "MULTIPOLYGON (((9 55, 10 55, 10 55.5, 9 55.5, 9 55)), ((5 52, 5.01 52, 5 52.01, 5 52)))"
    return ("my towns.csv", "--metric", "l2", "--service-weight", "people", "--skip-incomplete", "--region", region,
            "--within", "input=70km", "--setback", "LINESTRING (9 55.3, 10 55.45)=2km")


def test_the_summary_says_what_was_asked_used_and_proven_and_its_command_repeats_it(show):
    part = show("solve", *county(), "--top", 3, "--apart", "9km")
    expected = answer("solve", *county(), "--top", 3, "--apart", "9km")
    nearest = expected["nearest"][0]
    assert f"{nearest['distance']:.1f} km from" in part("lead").text and nearest["name"] in part("lead").text
    assert "at least 9 km from those before it" in part("question").text
    assert "my towns.csv" in part("about-data").text and "10,000" in part("about-data").text
    assert "1 row left out" in part("about-remarks").text
    assert "at least 2 km from" in part("about-rules").text and "optimal" in part("about-proof").text
    assert [pin.text for pin in part("sites").find_elements("class name", "pin")] == ["1", "2", "3"]
    command = part("command").text.replace("nimby", PROGRAM, 1)
    again = subprocess.run(["bash", "-c", command + " --json"], capture_output=True)
    assert json.loads(again.stdout)["alternatives"] == expected["alternatives"]


def test_the_page_gives_each_condition_of_a_plan(show):
    Path("towns.csv").write_text("x,y,people\n0,0,500\n9,9,700\n4,4,3\n")
    Path("wells.csv").write_text("x,y,depth\n0,9,5\n9,0,80\n")
    Path("plan.toml").write_text('format = 1\ninput = "towns.csv"\nwhere = "people > 100"\n'
                                 '[[layers]]\nfile = "wells.csv"\nwhere = "depth < 10"\nsetback = 2\n')
    remarks = show("solve", "plan.toml")("about-remarks").text
    assert "the input that fail the condition people > 100" in remarks
    assert "'wells.csv' that fail the condition depth < 10" in remarks


def test_a_comparison_leads_with_its_verdict(show):
    ran = answer("compare", "example-3.1")["results"]
    assert show("compare", "example-3.1")("lead").text.startswith(f"The {len(ran)} methods that ran agree")


def test_the_page_of_a_projection_starts_from_its_wish(show):
    part = show("project", "example-4.1", "--reference", "45,420", "--importance", "0.8,0.2")
    assert "a distance of 45 and a mean haul of 70" in part("question").text
    assert [part(name).get_attribute("value") for name in ("reference-haul", "importance")] == ["70", "0.8"]


def test_the_page_gives_the_value_of_a_mix_and_the_sign_of_each_part(show):
    words = ("solve", "example-4.1", "--mix", "minsum=1,maximin=3")
    part = show(*words)
    assert "1 * minsum - 3 * maximin is least" in part("question").text
    assert f"The value of the mix is {answer(*words)['value']:.3g}." in part("lead").text


def test_a_projection_is_written_for_a_gis_too():
    expected = answer("project", "example-4.1", "--reference", "40,384", "--output", "site.geojson")
    site = json.loads(Path("site.geojson").read_text())["features"][0]
    assert site["properties"]["role"] == "site" and site["geometry"]["coordinates"] == expected["location"]


def test_a_stated_share_holds_against_the_true_optimum(show):
    words = ("solve", "jutland", "--method", "gbsss", "--set", "tolerance=0.5", "--set", "near=0")
    stated = re.search(r"better by more than ([\d.]+)%", show(*words)("about-proof").text)[1]
    assert answer(*words)["value"] * (1 + float(stated) / 100) >= answer("solve", "jutland")["value"]


def test_the_stated_area_of_the_land_is_rounded_outwards(show):
    words = ("land", "--region", "0,0,10,10", "--setback", "POINT (5 5)=1.89")
    low, high = re.search(r"area is from ([\d.]+) to ([\d.]+),", show(*words)("about-proof").text).groups()
    proven = answer(*words)["area_bounds"]
    assert float(low) <= proven[0] <= proven[1] <= float(high) < float(low) + 0.2


def test_the_curve_names_the_same_nearest_town_as_the_table_in_any_metric(show):
    Path("t.csv").write_text("name,x,y,w\nA,0,0,1\nB,10,0,2\nC,0,10,9\nD,10,10,1\nE,5,5,30\nF,2,7,1\n")
    part = show("solve", "t.csv", "--weight", "w", "--metric", "l1.2")
    assert re.search(r"It is (.*?), the nearest", part("lead").text)[1] in part("projection").text


def test_a_stopped_run_claims_no_proof(chromium):
    assert run("solve", "dks-1000", "--method", "triples", "--time-limit", 0.3, "--report", "a.html").returncode == 3
    chromium.get(Path("a.html").resolve().as_uri())
    proof = chromium.find_element("id", "about-proof").text
    assert "did not finish" in proof and "not proven to be the best" in proof and "optimal" not in proof
    assert chromium.find_element("id", "lead").text.startswith("The search was stopped early")


def test_the_mainland_fills_the_frame_and_each_switch_and_pin_works_by_keyboard(chromium, show):
    part = show("solve", *county(), "--top", 3, "--apart", "9km")
    assert "outlying parts" in part("notes").text
    painted = chromium.execute_script("""
        const map = document.getElementById('map');
        const pixels = map.getContext('2d').getImageData(0, 0, map.width, map.height).data;
        return pixels.filter((value, i) => i % 4 == 3 && value > 0).length / (pixels.length / 4);""")
    assert painted > 0.75
    switches = part("legend").find_elements("tag name", "input")
    assert {f"show-{name}" for name in "towns names zone-0 zone-1 land".split()} <= {s.get_attribute("id") for s in switches}
    for control in switches + part("sites").find_elements("class name", "pin")[1:]:
        before = picture(chromium)
        control.send_keys(" ")
        assert picture(chromium) != before, control.get_attribute("outerHTML")


def test_it_fits_a_phone_and_two_sheets_of_a4(chromium, show):
    show("frontier", *county())
    chromium.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                             {"width": 360, "height": 740, "deviceScaleFactor": 2, "mobile": True})
    widths = chromium.execute_script("return [document.documentElement.scrollWidth, map.clientWidth]")
    chromium.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert widths[0] == 360 and widths[1] > 320
    printed = base64.b64decode(chromium.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"])
    sheets = re.findall(rb"/MediaBox \[0 0 (\d+)\.?\d* (\d+)", printed)
    assert 1 <= len(sheets) <= 2
    assert all(abs(int(width) - 595) <= 1 and abs(int(height) - 842) <= 1 for width, height in sheets)
