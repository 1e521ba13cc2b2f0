"""The manual's scripts run and its links lead somewhere. Its reference is true to the XML, and
that to the library's settings."""

import ctypes
import json
import os
import pathlib
import re
import subprocess
import tempfile
from xml.etree import ElementTree

from harness import PLUGIN, ROOT, TestCase, main

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def proxies():
    for path in sorted((pathlib.Path(PLUGIN).parents[2] / "xml").glob("*.xml")):
        proxy = ElementTree.parse(path).find("ProxyGroup/*")
        yield proxy, [child for child in proxy
                      if child.tag.endswith("Property") and not child.get("information_only")]


def declared(name):
    library = ctypes.CDLL(str(next(pathlib.Path(PLUGIN).parents[1].glob("libpowercells.*"))))
    library.powercells_new.restype = ctypes.c_void_p
    library.powercells_describe.restype = ctypes.c_char_p
    return json.loads(library.powercells_describe(
        ctypes.c_void_p(library.powercells_new(name.encode(), 0))))


def documented():
    """For each section of the reference, its properties' rows as (default, meaning)."""
    sections = re.split(r"^## ", (ROOT / "docs/filters.md").read_text(), flags=re.M)
    tables = {section.split("\n")[0].strip("`"):
              "".join(re.findall(r"^\| Property .*\n((?:\|.*\n)+)", section, re.M))
              for section in sections}
    return {title: {name: (default, meaning) for name, default, meaning in
                    re.findall(r"^\| `(\w+)` \| (.*?) \| (.*) \|$", rows, re.M)}
            for title, rows in tables.items()}


def numbers_in(text):
    return [float(n) for n in re.findall(r"-?[\d.]+(?:e-?\d+)?", text.replace("−", "-"))]


class Manual(TestCase):
    def test_the_reference_has_each_property_with_its_default_and_choices(self):
        sections = documented()
        for proxy, properties in proxies():
            rows = sections[proxy.get("name")]
            if proxy.find("*[@name='DensityArray']") is not None:
                rows = {**sections["Properties of the diagram filters"], **rows}
            self.assertEqual(set(rows) - {"Input"}, {p.get("name") for p in properties} - {"Input"})
            for element in (p for p in properties if p.get("default_values")):
                with self.subTest(proxy.get("name"), property=element.get("name")):
                    self.check_row(element, *rows[element.get("name")])

    def test_the_xml_has_each_setting_with_its_type_default_range_and_choices(self):
        for proxy, properties in proxies():
            settings = declared(proxy.get("name"))
            # In a pipeline, the time chooses a reader's frame.
            settings.pop("Frame", None)
            elements = {p.get("name"): p for p in properties if p.tag != "InputProperty"}
            self.assertEqual(set(elements), set(settings))
            for name, setting in settings.items():
                with self.subTest(proxy.get("name"), property=name):
                    self.check_setting(elements[name], setting)

    def check_setting(self, element, setting):
        default = element.get("default_values", "")
        if element.tag == "StringVectorProperty":
            # The first entry of a list of arrays stands for no name.
            self.assertEqual(re.sub(r".*;\(.*\)", "", default),
                             setting["text"] if "text" in setting else "".join(setting["texts"]))
            return
        kind = "integers" if element.tag == "IntVectorProperty" else "numbers"
        self.assertEqual(numbers_in(default), setting[kind])
        self.assertEqual([(int(entry.get("value")), entry.get("text"))
                          for entry in element.iter("Entry")],
                         list(enumerate(setting.get("choices", []))))
        lowest, highest = setting.get("range", (-float("inf"), float("inf")))
        for domain in element.iterfind("*[@name='range']"):
            for end in numbers_in(f"{domain.get('min', '')} {domain.get('max', '')}"):
                self.assertTrue(lowest <= end <= highest)

    def check_row(self, element, default, meaning):
        actual = element.get("default_values")
        if choices := [entry.get("text") for entry in element.iter("Entry")]:
            self.assertIn(f'"{choices[int(actual)]}"', default)
            self.assertEqual(list(dict.fromkeys(re.findall(r'`"(.*?)"`', meaning))), choices)
        elif element.tag.startswith("String"):
            self.assertIn(actual.split(";")[-1], default)
        else:
            self.assertEqual(numbers_in(default), numbers_in(actual))

    def test_labels_are_the_names_and_everything_has_a_tooltip(self):
        for proxy, properties in proxies():
            for element in (proxy, *properties):
                self.assertEqual(element.get("label", element.get("name")).replace(" ", ""),
                                 element.get("name"))
                self.assertGreater(len(element.findtext("Documentation").split()), 3)

    def test_every_recipe_for_a_table_keeps_all_digits(self):
        recipes = [line for page in PAGES
                   for line in re.findall(r"SaveData.*\.csv.*", page.read_text())]
        self.assertGreater(len(recipes), 3)
        self.assertEqual([line for line in recipes if "Precision=17" not in line], [])

    def test_links(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), (page.name, target))

    def test_the_scripts_of_each_page_run_in_turn(self):
        for page in PAGES:
            script = "".join(re.findall(r"^```python\n(.*?)^```", page.read_text(), re.M | re.S))
            # The tests of the package run that page, with its libraries.
            if not script or page.name == "package.md":
                continue
            with self.subTest(page.name), tempfile.TemporaryDirectory() as name:
                for folder in ("data", "python"):
                    (pathlib.Path(name) / folder).symlink_to(ROOT / folder)
                (pathlib.Path(name) / "build").symlink_to(pathlib.Path(PLUGIN).parents[2])
                path = {"PYTHONPATH": "python"} if page.name == "README.md" else {}
                run = subprocess.run(["pvpython", "-c", script], cwd=name, text=True,
                                     capture_output=True, env={**os.environ, "HOME": name, **path})
                self.assertEqual(run.returncode, 0, run.stderr)
                self.assertNotRegex(run.stderr, r"ERR\||WARN\|")


if __name__ == "__main__":
    main()
