"""The folders that the browser tests embed."""

import io
from importlib.util import find_spec
from pathlib import Path

from PIL import Image

# A module with one function, `add`, of two 32-bit integers.
WASM = bytes.fromhex(
    "0061736d01000000 01070160027f7f017f 03020100 070701036164640000 0a09010700200020016a0b"
)

OWN_FILES = """
import { twice } from "./twice.js";
study.onStart(async () => {
  const { later } = await import("./later.js");
  const { instance } = await WebAssembly.instantiateStreaming(fetch("add.wasm"));
  const words = await (await fetch("data/words.json")).json();
  const [font] = await document.fonts.load("20px Own");
  await document.images[0].decode();
  const found = [twice(instance.exports.add(1, 2)), later, words, font.status];
  found.push(document.images[0].width);
  document.querySelector("output").textContent = JSON.stringify(found);
});
"""

JSPSYCH = """<!doctype html>
<html lang="en"><title>Two words</title>
<script src="node_modules/jspsych/dist/index.browser.js"></script>
<script src="node_modules/plugin/dist/index.browser.js"></script>
<link rel="stylesheet" href="node_modules/jspsych/css/jspsych.css">
<body><script>
study.onStart(({ values, state }) => {
  const jsPsych = initJsPsych({
    on_data_update: ({ stimulus, response, rt }) =>
      study.log("response", { stimulus, response, rt }, { rts: [...(study.state.rts ?? []), rt] }),
    on_finish: () => {
      const { rts } = study.state;
      study.finish({ rt: rts.reduce((a, b) => a + b) / rts.length });
    },
  });
  const left = values.words.slice(state.rts?.length);
  jsPsych.run(left.map((stimulus) => ({ type: jsPsychHtmlKeyboardResponse, stimulus })));
});
</script>
"""


def site():
    Image.new("RGB", (7, 7)).save(picture := io.BytesIO(), "png")
    fonts = Path(find_spec("matplotlib").origin).parent / "mpl-data" / "fonts" / "ttf"
    start = "<!doctype html><html lang=en><title>A page</title>"
    return {
        "index.html": f"""{start}<link rel=stylesheet href=style.css>
            <script type=module src=main.js></script><img src=dot.png alt=""><output></output>""",
        "style.css": "@font-face { font-family: Own; src: url(own.ttf) }",
        "main.js": OWN_FILES,
        "twice.js": "export const twice = (x) => 2 * x;",
        "later.js": "export const later = 'later';",
        "data/words.json": '["grün"]'.encode("utf-16"),
        "add.wasm": WASM,
        "dot.png": picture.getvalue(),
        "own.ttf": (fonts / "DejaVuSansMono.ttf").read_bytes(),
        "throws.html": f"{start}<script src=throws.js></script>",
        "throws.js": "\nstudy.onStart(() => missing());",
        "hangs.html": f"""{start}<p>Ready<script>
            study.onDraw(() => {{}});
            addEventListener("keydown", () => {{ study.patch({{kept: 1}}); for (;;); }});
            </script>""",
    }
