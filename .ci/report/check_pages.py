"""check_pages.py PAGE=FIGURES...: loads each report at a laptop's and a phone's width, and fails on any fault."""
import pathlib, sys
from browser import Browser

inspect = pathlib.Path(__file__).with_name("inspect.js").read_text()
faults = []
with Browser() as browser:
    for argument in sys.argv[1:]:
        name, expected = argument.rsplit("=", 1)
        page = pathlib.Path(name).resolve()
        for width in (1366, 360):
            browser.open(page.as_uri(), width)
            found = browser.evaluate(inspect)
            if found["figures"] != int(expected):
                found["faults"].append(f"{found['figures']} figures instead of {expected}")
            for event in browser.events:
                method, details = event["method"], event["params"]
                if method == "Network.requestWillBeSent" and details["request"]["url"] not in (page.as_uri(), "data:,"):
                    found["faults"].append(f"it requests {details['request']['url']}")
                if method in ("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"):
                    found["faults"].append(f"the console says {details}")
            faults += [f"{page.name} at {width} px: {fault}" for fault in found["faults"]]
print("\n".join(faults) or f"{len(sys.argv) - 1} reports are drawn whole, with no console message and no request")
sys.exit(1 if faults else 0)
