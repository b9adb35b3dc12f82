"""What can be said of the Docker files without Docker."""

import re

from tests.deployment.compose import DOCKER, VARIABLE, copies, instructions, read_compose
from tests.support.requirements import CHECKOUT

COMPOSE = read_compose()
SERVICES = COMPOSE["services"]


def test_the_image_runs_pinned_libraries_as_an_ordinary_user():
    steps = instructions()
    last_stage = steps[max(at for at, words in enumerate(steps) if words[0] == "FROM") :]
    assert [words[1] for words in last_stage if words[0] == "USER"] == ["10001:10001"]
    installs = [words for words in steps if words[:3] == ["RUN", "pip", "install"]]
    assert "requirements/run.txt" in installs[0]
    assert all("--no-deps" in words for words in installs)


def test_images_have_a_version_and_no_registry():
    images = [words[1] for words in instructions() if words[0] == "FROM"]
    images += [service["image"] for service in SERVICES.values() if "build" not in service]
    assert [name for name in images if not re.fullmatch(r"[a-z]+:\d[\w.-]*", name)] == []


def test_the_build_sees_what_it_copies_and_nothing_else():
    rules = (CHECKOUT / ".dockerignore").read_text().splitlines()
    assert "*" in rules
    assert {rule[1:] for rule in rules if rule.startswith("!")} == set(copies())


def test_no_secret_has_a_default():
    settings = [pair for each in SERVICES.values() for pair in each.get("environment", {}).items()]
    secrets = [value for name, value in settings if re.search("PASSWORD|SECRET|KEY", name)]
    assert {VARIABLE.fullmatch(value)[2] for value in secrets} == {"?"}
    assert not any(re.search(r"://[^/]*:[^/]*@", value) for _, value in settings)


def test_only_the_proxy_can_be_reached_and_it_cannot_reach_the_data():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["proxy"]
    for store in ("postgres", "redis"):
        assert not set(SERVICES[store]["networks"]) & set(SERVICES["proxy"]["networks"])


def test_every_lasting_service_is_checked_and_restarted_and_keeps_its_data():
    assert set(SERVICES) == {"proxy", "web", "migrate", "worker", "beat", "postgres", "redis"}
    for name in SERVICES.keys() - {"migrate"}:
        assert SERVICES[name]["healthcheck"]["test"]
        assert SERVICES[name]["restart"] == "unless-stopped"
    for name in ("web", "worker", "beat"):
        assert "data:/data" in SERVICES[name]["volumes"]
        assert SERVICES[name]["depends_on"]["migrate"]["condition"].endswith("successfully")
    assert "database:/var/lib/postgresql/data" in SERVICES["postgres"]["volumes"]
    for service in SERVICES.values():
        for source in (volume.partition(":")[0] for volume in service.get("volumes", [])):
            assert source in COMPOSE["volumes"] or (DOCKER / source).exists()
