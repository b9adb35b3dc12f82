"""Headless Chromium, driven by Playwright."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from playwright.sync_api import Browser, sync_playwright

from tests.support.requirements import Missing, chromium, headless_shell

# Without these, Chromium calls its maker's servers at every start.
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
# Chromium heeds only the last such list, so this one repeats what matters of Playwright's.
OFF = [
    "AimEnabled",
    "DestroyProfileOnBrowserClose",
    "HttpsFirstBalancedModeAutoEnable",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "AvoidCorsURLLoaderRestartOnRedirect",
    # Each new window would spend a second on drawing its address bar's menus.
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxPopup",
]
FLAGS.append(f"--disable-features={','.join(OFF)}")


@contextmanager
def open_browser(*, light: bool = False) -> Iterator[Browser]:
    """Yield a browser. While it is open this thread can use neither the ORM nor `asyncio.run`.

    A `light` one is Chromium's headless shell, if that is installed. It opens a window for a
    fraction of the work, but gives frames no processes of their own.
    """
    program = chromium()
    if light and not os.environ.get("STUDYPLATFORM_TEST_CHROMIUM"):
        with suppress(Missing):
            program = headless_shell()
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=program, args=FLAGS) as browser,
    ):
        yield browser
