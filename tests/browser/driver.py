"""What a participant does in every apparatus, and a record of what their page sends."""

import json
from typing import Any, Self

from playwright.sync_api import Locator, Page, WebSocket

from experiments.eventlog.fold import fold


class Driver:
    """Works one window. `events` holds what that window has sent over its sockets."""

    def __init__(self, page: Page, running: Locator) -> None:
        """`running` is on the page while the task takes input."""
        self.page = page
        self._running = running
        self._sent: dict[tuple[int, int], dict[str, Any]] = {}
        self._resumed: dict[int, dict[str, Any]] = {}
        page.on("websocket", self._listen)

    def _listen(self, socket: WebSocket) -> None:
        stream = 0

        def received(frame: str | bytes) -> None:
            nonlocal stream
            if (message := json.loads(frame))["type"] == "opened":
                stream = message["stream"]
                self._resumed.setdefault(stream, message.get("state") or {})

        def sent(frame: str | bytes) -> None:
            for event in json.loads(frame).get("events", ()):
                self._sent[stream, event["seq"]] = event

        socket.on("framereceived", received)
        socket.on("framesent", sent)

    def join(self, url: str, slug: str, pages: int = 0) -> Self:
        """Consent, pass that many pages of instructions, and start the first task."""
        self.page.goto(f"{url}/s/{slug}/")
        self.page.get_by_role("button", name="I agree").click()
        for _ in range(pages):
            self.page.get_by_role("button", name="Continue").click()
        return self.start()

    def start(self) -> Self:
        start = self.page.get_by_role("button", name="Start", exact=True)
        start.wait_for()
        self._sent, self._resumed = {}, {}
        start.click()
        self._running.wait_for(timeout=60_000)
        return self

    def reload(self) -> None:
        self.page.reload()
        self._running.wait_for()

    def end_phase(self, action: str) -> None:
        self.page.get_by_role("button", name=action).click()
        self.page.get_by_role("button", name="Yes, go on").click()

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)

    def settle(self) -> None:
        """Wait until the server has all that was done. The mark is redrawn every 100 ms."""
        self.page.wait_for_timeout(150)
        self.page.locator('[data-saved="true"]').wait_for()

    @property
    def events(self) -> list[dict[str, Any]]:
        return [self._sent[key] for key in sorted(self._sent)]

    def logged(self, type: str) -> list[dict[str, Any]]:
        """The data of each event of a type."""
        return [event["data"] for event in self.events if event["type"] == type]

    def state(self) -> dict[str, Any]:
        self.settle()
        stream = max(self._resumed)
        since = [self._sent[key] for key in sorted(self._sent) if key[0] == stream]
        return fold([self._resumed[stream], *(e["patch"] for e in since if e.get("patch"))])
