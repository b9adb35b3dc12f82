"""The Compose file's services as plain processes on loopback.

Commands, settings and health checks are read from the file, and the code is a wheel built from
what the Dockerfile copies. Only host names, ports and folders are exchanged.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path
from zipfile import ZipFile

from ruamel.yaml import YAML

from tests.support import requirements
from tests.support.processes import Process, free_port
from tests.support.requirements import CHECKOUT
from tests.support.servers import fresh_database

DOCKER = CHECKOUT / "docker"
VARIABLE = re.compile(r"\$\$|\$\{(\w+):([-?])([^}]*)\}")


def read_compose():
    return YAML(typ="safe").load(DOCKER / "compose.yaml")


def instructions():
    """The Dockerfile, as lists of words."""
    text = (DOCKER / "Dockerfile").read_text().replace("\\\n", " ")
    return [line.split() for line in text.splitlines() if line and not line.startswith("#")]


def copies():
    """Each path that the Dockerfile copies from the checkout."""
    lines = [words for words in instructions() if words[0] == "COPY" and words[1][:2] != "--"]
    return [source for words in lines for source in words[1:-1]]


class Services:
    def __init__(self, folder, database_url):
        self.folder, self.processes = folder, {}
        self.services = read_compose()["services"]
        self.ports = {usual: free_port() for usual in ("443", "5432", "6379", "8000", "8080")}
        self.url = f"https://localhost:{self.ports['443']}"
        self.root_certificate = folder / "caddy/pki/authorities/local/root.crt"
        password, port = re.search(r":(\w+)@127.0.0.1:(\d+)", database_url).groups()
        self.ports["5432"], self.database_url = port, database_url
        self._variables = {"STUDYPLATFORM_URL": self.url, "POSTGRES_PASSWORD": password}
        self._variables |= {"STUDYPLATFORM_LOG_LEVEL": "INFO", "WEB_WORKERS": "1"}
        programs = [Path(sys.executable).parent, requirements.postgres_folder()]
        programs += [find().parent for find in (requirements.caddy, requirements.wget)]
        programs += [requirements.redis_server().parent, os.defpath]
        self._machine = {
            "PATH": os.pathsep.join(map(str, programs)),
            "PYTHONPATH": str(self._install()),
            "STUDYPLATFORM_HOME": str(folder / "data"),
            **dict.fromkeys(["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"], str(folder)),
            # The server is shared, so its options apply to our connections only.
            "PGOPTIONS": " ".join(re.findall(r"-c log_\S+", " ".join(self.command("postgres")))),
        }
        self._write_caddyfile()

    def _install(self):
        source, installed = self.folder / "source", self.folder / "installed"
        for path in copies():
            (source / path).parent.mkdir(parents=True, exist_ok=True)
            copy = shutil.copytree if (CHECKOUT / path).is_dir() else shutil.copy
            copy(CHECKOUT / path, source / path)
        build = [sys.executable, "-m", "hatchling", "build", "--target=wheel"]
        subprocess.run(build, cwd=source, check=True, capture_output=True)
        with ZipFile(next(source.glob("dist/*.whl"))) as wheel:
            wheel.extractall(installed)
        return installed

    def _write_caddyfile(self):
        """Keep the proxy to loopback and to its own certificates, and off port 80."""
        text = self._local((DOCKER / "Caddyfile").read_text())
        assert "admin off" in text
        assert "skip_install_trust" in text
        options = "admin off\nlocal_certs\nocsp_stapling off\nauto_https disable_redirects"
        site = "{$STUDYPLATFORM_URL} {"
        assert site in text
        text = text.replace("admin off", options).replace(site, f"{site}\nbind 127.0.0.1")
        (self.folder / "Caddyfile").write_text(text)

    def _local(self, text):
        def fill(found):
            if found[0] == "$$":
                return "$"
            if found[2] == "?":
                return self._variables[found[1]]
            return self._variables.get(found[1], found[3])

        text = text.replace(":5432/study", f":5432/{self.database_url.rpartition('/')[2]}")
        text = re.sub(r"\b(postgres|redis|web)(?=:\d)|0\.0\.0\.0", "127.0.0.1", text)
        text = re.sub(r"\b(5432|6379|8000|8080)\b", lambda port: str(self.ports[port[0]]), text)
        return VARIABLE.sub(fill, text).replace("/etc/caddy", str(self.folder))

    def command(self, name):
        return [self._local(word) for word in self.services[name]["command"]]

    def _options(self, name):
        own = self.services[name].get("environment", {})
        env = self._machine | {key: self._local(value) for key, value in own.items()}
        return {"env": env, "cwd": self.folder}

    def start(self, name):
        command = self.command(name) + (["--bind", "127.0.0.1"] if name == "redis" else [])
        self.processes[name] = Process(command, self.folder / f"{name}.log", **self._options(name))
        return self.processes[name]

    def kill(self, name):
        self.processes[name].stop(signal.SIGKILL)

    def execute(self, name, *command):
        """As `docker compose exec` does."""
        options = self._options(name) | {"capture_output": True, "text": True}
        return subprocess.run(list(map(str, command)), stdin=subprocess.DEVNULL, **options)

    def healthy(self, name):
        kind, *words = map(self._local, self.services[name]["healthcheck"]["test"])
        shell = ["sh", "-c"] if kind == "CMD-SHELL" else []
        return self.execute(name, *shell, *words).returncode == 0


@contextmanager
def open_services(folder):
    """Yield the services migrated, and none of them started. PostgreSQL is the tests' own."""
    with ExitStack() as cleanup:
        services = Services(folder, cleanup.enter_context(fresh_database()))
        cleanup.callback(lambda: [services.kill(name) for name in services.processes])
        migrated = services.execute("migrate", *services.command("migrate"))
        assert migrated.returncode == 0, migrated.stderr
        yield services
