"""The machine's own Firefox, headless, driven through WebDriver BiDi.

Playwright drives only its own build: on Firefox ESR it fails at a command that ESR lacks.
"""

import json
import os
import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect

from tests.support.processes import Process
from tests.support.requirements import firefox

Point = tuple[float, float]

PATIENCE = 90
# Without these, Firefox calls its maker's servers. Tests give their site by number, not by name.
PREFERENCES = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "browser.region.network.url": "",
    "browser.newtabpage.enabled": False,
    "browser.newtab.preload": False,
    "app.normandy.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "dom.ipc.processPrelaunch.enabled": False,
    "intl.accept_languages": "en",
}
KEYS = {
    "Tab": "\ue004",
    "Enter": "\ue006",
    "Shift": "\ue008",
    "Control": "\ue009",
    "Escape": "\ue00c",
    "End": "\ue010",
    "ArrowRight": "\ue014",
    "ArrowDown": "\ue015",
}

_MIDDLE = """(selector, text) => {
    for (const node of document.querySelectorAll(selector)) {
        if (!node.textContent.includes(text) || node.disabled || !node.checkVisibility()) continue;
        node.scrollIntoView({ block: "nearest" });
        const { x, y, width, height } = node.getBoundingClientRect();
        const middle = [x + width / 2, y + height / 2];
        if (node.contains(document.elementFromPoint(...middle))) return middle;
    }
}"""


class Refused(Exception):
    """Firefox answered a command with an error."""


class Tab:
    """`errors` holds what the page threw or logged as an error."""

    def __init__(self, socket: ClientConnection) -> None:
        self.errors: list[str] = []
        self._socket = socket
        self._sent = 0
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.getTree")["contexts"][0]["context"]
        self._here("browsingContext.setViewport", viewport={"width": 1440, "height": 900})

    def send(self, method: str, **params: object) -> Any:
        self._sent += 1
        self._socket.send(json.dumps({"id": self._sent, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(PATIENCE))).get("id") != self._sent:
            if message.get("params", {}).get("level") == "error":
                self.errors.append(message["params"]["text"])
        if message["type"] == "error":
            raise Refused(f"{method}: {message['message']}")
        return message["result"]

    def _here(self, method: str, **params: object) -> Any:
        return self.send(method, context=self.context, **params)

    def goto(self, url: str) -> None:
        self._here("browsingContext.navigate", url=url, wait="complete")

    def reload(self) -> None:
        self._here("browsingContext.reload", wait="complete")

    def evaluate(self, function: str, *arguments: object) -> Any:
        call = f"(async () => JSON.stringify(await ({function})(...{json.dumps(arguments)})))()"
        target = {"context": self.context}
        answer = self.send("script.evaluate", expression=call, target=target, awaitPromise=True)
        assert answer["type"] == "success", answer["exceptionDetails"]["text"]
        return json.loads(answer["result"].get("value", "null"))

    def wait_for(self, function: str, *arguments: object) -> Any:
        """Return the function's first true answer, whichever page gives it."""
        deadline, last = time.monotonic() + PATIENCE, None
        while time.monotonic() < deadline:
            try:
                if found := self.evaluate(function, *arguments):
                    return found
            except Refused as refused:
                last = refused
            time.sleep(0.1)
        shown = self.evaluate("() => document.body.innerText")
        raise AssertionError(f"Waited for {arguments or function} in:\n{shown}") from last

    def find(self, selector: str, text: str = "") -> Point:
        """Wait for such an element that a pointer can reach, and return its middle."""
        x, y = self.wait_for(_MIDDLE, selector, text)
        return x, y

    def click(self, selector: str, text: str = "") -> None:
        self.click_at(self.find(selector, text))

    def click_at(self, point: Point, times: int = 1) -> None:
        self._point(_move(point), *[_DOWN, _UP] * times)

    def drag(self, start: Point, end: Point) -> None:
        between = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        self._point(_move(start), _DOWN, _move(between), _move(end), _UP)

    def press(self, *chords: str) -> None:
        """Each is a character, or names of `KEYS` and characters joined by a plus."""
        actions = []
        for chord in chords:
            keys = [KEYS.get(key, key) for key in re.split(r"\+(?=.)", chord)]
            actions += [{"type": "keyDown", "value": key} for key in keys]
            actions += [{"type": "keyUp", "value": key} for key in reversed(keys)]
        self._act("key", actions)

    def _point(self, *actions: dict[str, Any]) -> None:
        self._act("pointer", list(actions))

    def _act(self, kind: str, actions: list[dict[str, Any]]) -> None:
        self._here("input.performActions", actions=[{"type": kind, "id": kind, "actions": actions}])


_DOWN, _UP = ({"type": type, "button": 0} for type in ("pointerDown", "pointerUp"))


def _move(point: Point) -> dict[str, Any]:
    return {"type": "pointerMove", "x": round(point[0]), "y": round(point[1])}


@contextmanager
def open_firefox() -> Iterator[Tab]:
    """Yield a 1440 by 900 tab in a new profile."""
    program = firefox()
    with ExitStack() as cleanup:
        profile = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="firefox-")))
        lines = [f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in PREFERENCES.items()]
        (profile / "user.js").write_text("\n".join(lines))
        options = ["--headless", "--no-remote", "--remote-debugging-port=0", "about:blank"]
        # A released Firefox ignores `services.settings.server` without the first of these.
        env = os.environ | {"MOZ_REMOTE_SETTINGS_DEVTOOLS": "1", "MOZ_CRASHREPORTER_DISABLE": "1"}
        command: list[str | Path] = [program, "--profile", profile, *options]
        process = Process(command, profile / "firefox.log", env=env)
        cleanup.callback(process.stop)
        listening = re.compile(r"WebDriver BiDi listening on (ws://\S+)\n")
        process.wait_until(lambda: listening.search(process.output()))
        address = f"{listening.findall(process.output())[0]}/session"
        socket = connect(
            address, max_size=None, proxy=None, ping_interval=None, open_timeout=PATIENCE
        )
        yield Tab(cleanup.enter_context(socket))
