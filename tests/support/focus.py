"""Whether the keyboard's focus can be seen, judged by the pixels that Chromium draws."""

import base64
from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import CDPSession, Frame, Locator, Page, expect

Area = tuple[int, int, int, int]

# WCAG's contrast between the focused and the unfocused state.
CONTRAST = 3
# A mark must be as large as a line of one pixel halfway round its control, up to this many pixels.
ENOUGH = 300
MARGIN = 10
MOST_STOPS = 400

_LEVELS = np.arange(256) / 255
_LINEAR = np.where(_LEVELS <= 0.04045, _LEVELS / 12.92, ((_LEVELS + 0.055) / 1.055) ** 2.4)

# `moved` says that the page may no longer look as it did when it was pictured without a focus.
_BEGIN = """() => {
    Object.assign(window, { walked: new Set(), focused: null, moved: true });
    if (window.judged) return;
    window.judged = new WeakSet();
    addEventListener("scroll", () => (window.moved = true), true);
    const ticking = ({ target }) => target.closest?.(".timer, .saved, .countdown");
    const observer = new MutationObserver((all) => (window.moved ||= !all.every(ticking)));
    observer.observe(document, { subtree: true, childList: true, attributes: true });
}"""
_STOP = """async () => {
    const node = document.activeElement;
    if (node === document.body) return {};
    if (node.tagName === "IFRAME") return { frame: true };
    // A video's own controls are several stops in one element.
    if (window.walked.has(node)) return { round: node !== window.focused || !node.controls };
    window.walked.add((window.focused = node));
    if (window.judged.has(node)) return {};
    window.judged.add(node);
    await new Promise(requestAnimationFrame);
    const box = node.getBoundingClientRect().toJSON();
    return { name: node.outerHTML.slice(0, 160), box, moved: window.moved, scrollX, scrollY };
}"""
_BLUR = "() => window.focused.blur()"
# A frame in a process of its own draws at its own pace.
_DRAWN = "async () => { for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame); }"
_REFOCUS = """() => {
    window.moved = false;
    window.focused.focus({ preventScroll: true });
}"""


def unseen_focus(page: Page) -> list[str]:
    """Press Tab until the focus has come round, and name each stop that looks no different.

    A control is judged once, though a later walk of the same page passes it again. Nothing else
    on the page may be moving.
    """
    session, plain = page.context.new_cdp_session(page), None
    faults: list[str] = []
    for frame in page.frames:
        frame.evaluate(_BEGIN)
    for _ in range(MOST_STOPS):
        page.keyboard.press("Tab")
        frame, stop = _next_stop(page)
        if stop.get("round"):
            session.detach()
            return faults
        if "box" not in stop:
            continue
        area = _around(page, stop["box"])
        focused = area and _picture(session, area, stop)
        if plain is None or stop["moved"]:
            frame.evaluate(_BLUR)
            if frame != page.main_frame:
                frame.evaluate(_DRAWN)
            plain = _picture(session)
            frame.evaluate(_REFOCUS)
        least = min(stop["box"]["width"] + stop["box"]["height"], ENOUGH)
        if not area or not focused or _changed(focused, plain.crop(area)) < max(least, MARGIN):
            faults.append(stop["name"])
    return [*faults, "The focus never came round."]


def _next_stop(page: Page) -> tuple[Frame, dict[str, Any]]:
    stop = page.evaluate(_STOP)
    if not stop.get("frame"):
        return page.main_frame, stop
    frame = next(it for it in page.frames[1:] if it.evaluate("() => document.hasFocus()"))
    if "box" in (stop := frame.evaluate(_STOP)):
        frame.evaluate(_DRAWN)
        stop |= {"box": in_window(frame, stop["box"]), "scrollX": 0, "scrollY": 0}
    return frame, stop


def in_window(frame: Frame, box: dict[str, float]) -> dict[str, float]:
    """Where a box of a frame is drawn. Playwright leaves out the scale of a sandboxed frame."""
    outer = frame.frame_element().bounding_box()
    assert outer
    scale = outer["width"] / frame.evaluate("() => innerWidth")
    x, y, width, height = (box[side] * scale for side in ("x", "y", "width", "height"))
    return {"x": outer["x"] + x, "y": outer["y"] + y, "width": width, "height": height}


def _around(page: Page, box: dict[str, float]) -> Area | None:
    """The part of the window where a mark could be, unless the control is out of sight."""
    window = page.viewport_size
    assert window
    left, top = (max(round(box[side]) - MARGIN, 0) for side in "xy")
    right = min(round(box["x"] + box["width"]) + MARGIN, window["width"])
    bottom = min(round(box["y"] + box["height"]) + MARGIN, window["height"])
    return (left, top, right, bottom) if left < right and top < bottom else None


def _picture(
    session: CDPSession, area: Area | None = None, stop: dict[str, Any] | None = None
) -> Image.Image:
    options: dict[str, Any] = {"optimizeForSpeed": True}
    if area and stop:
        left, top, right, bottom = area
        corner = {"x": left + stop["scrollX"], "y": top + stop["scrollY"]}
        options["clip"] = corner | {"width": right - left, "height": bottom - top, "scale": 1}
    shot = session.send("Page.captureScreenshot", options)
    return Image.open(BytesIO(base64.b64decode(shot["data"]))).convert("RGB")


def _changed(*pictures: Image.Image) -> int:
    """How many pixels differ by WCAG's contrast."""
    one, other = (_LINEAR[np.asarray(it)] @ [0.2126, 0.7152, 0.0722] + 0.05 for it in pictures)
    return int((np.maximum(one / other, other / one) >= CONTRAST).sum())


def reach(page: Page, target: Locator, *keys: str) -> None:
    """Tab until `target` has the focus, and then press these keys."""
    expect(target).to_be_enabled()
    for _ in range(MOST_STOPS):
        if target.evaluate("(it) => it === document.activeElement && document.hasFocus()"):
            break
        page.keyboard.press("Tab")
    expect(target).to_be_focused()
    for key in keys:
        page.keyboard.press(key)
