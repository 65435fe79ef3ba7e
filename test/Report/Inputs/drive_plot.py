"""Plots a large plan, uses the page in Chromium, and prints what it shows."""

import html
import os
import pathlib
import re
import subprocess

PROBE = """<pre id="result"></pre><script>
const lines = [];
const box = canvas.getBoundingClientRect();
const at = {clientX: box.left + box.width / 2, clientY: box.bottom - 100};
lines.push("summary: " + byId("summary").textContent);
lines.push("peak: " + byId("peak").rows[0].cells[0].textContent);
lines.push("images: " + document.images.length);
lines.push("painted: " +
    (pen.getImageData(box.width / 2, box.height - 100, 1, 1).data[3] > 0));
canvas.dispatchEvent(new PointerEvent("pointermove", at));
lines.push("hover: " + byId("tip").textContent.replaceAll("\\n", " | "));
const whole = view.duration;
canvas.dispatchEvent(new WheelEvent("wheel", {...at, deltaY: -100}));
lines.push("zoomed: " + (view.duration < whole));
byId("reset").click();
lines.push("reset: " + (view.duration === whole));
byId("result").textContent = lines.join("\\n");
</script>"""

rows = ["id,lower,upper,size"]
rows.append("<img src=x onerror=alert(1)></script>,0,60002,1048576")
rows += [f"b{n},{n},{n + 2},{4096 * (1 + n % 7)}" for n in range(60000)]
pathlib.Path("in.csv").write_text("\n".join(rows))
subprocess.run("idealloc plan in.csv -o plan.csv".split(), check=True)
plot = "idealloc plot plan.csv --capacity=2MiB".split()
page = subprocess.run(plot, check=True, capture_output=True, text=True).stdout
assert not re.search("https?:", page), "the page refers to the network"
probed = pathlib.Path("plan.html").absolute()
probed.write_text(page.replace("</body>", PROBE + "</body>"))

flags = """--headless --disable-gpu --disable-quic --no-first-run --dump-dom
--disable-background-networking --disable-component-update --disable-sync
--user-data-dir=profile --window-size=1200,700""".split()
flags += ["--no-sandbox"] * (os.geteuid() == 0)
command = ["chromium", *flags, probed.as_uri()]
dom = subprocess.run(command, capture_output=True, text=True, timeout=300)
result = re.search('<pre id="result">(.*?)</pre>', dom.stdout, re.S)
print(html.unescape(result[1]) if result else dom.stderr)
