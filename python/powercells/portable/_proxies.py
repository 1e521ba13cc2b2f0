"""Fits the compiled plugin's XML to a ParaView that has none of its classes."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from paraview.modules.vtkRemotingCore import vtkPVPluginTracker

from .._library import HOME
from . import _algorithms

# A state that names these then shows the edges of the pieces too.
_OUTLINES = """<ServerManagerConfiguration><ProxyGroup name="representations">
  <Extension name="UnstructuredGridRepresentation">
    <RepresentationType subproxy="SurfaceRepresentation" text="Cell Outlines" subtype="Wireframe"/>
    <RepresentationType subproxy="SurfaceRepresentation" text="Surface With Cell Outlines"
      subtype="Surface With Edges"/>
  </Extension>
</ProxyGroup></ServerManagerConfiguration>"""


def _fit_property(own: Element, proxy: Element) -> None:
    if own.get("panel_widget") == "axis_check_boxes":
        del own.attrib["panel_widget"]
    for hints in own.findall("Hints"):
        hints[:] = [hint for hint in hints if hint.get("type") != "PowerCellsRelevance"]
    own[:] = [child for child in own if child.tag != "SeedArrayDomain"]
    for domain in own.findall("DensityArrayDomain"):
        domain.tag = "ArrayListDomain"
        domain.attrib.pop("input_domain_name", None)
        if own.find("Hints/NoDefault") is None:
            ElementTree.SubElement(own.findall("Hints")[0], "NoDefault")
    for domain in own.findall("InputArrayDomain"):
        # Older ParaViews crash on listing a column with no name, so a table's are not listed.
        own.insert(0, Element(domain.tag, domain.attrib, name="columns", data_type="vtkTable",
                              attribute_type="point"))
    if own.find("Hints/InOlderStates") is not None:
        # A new filter takes the first entry, or that of a range. An older state keeps this.
        default = own.attrib["default_values"]
        for entries in own.findall("EnumerationDomain"):
            entries[:] = sorted(entries, key=lambda entry: entry.get("value") != default)
        if own.tag == "DoubleVectorProperty":
            # Only a range that follows another property sets a default. This one never changes.
            name = f"{own.attrib['name']}Anchor"
            ElementTree.SubElement(proxy, "Property", name=name, label="", is_internal="1",
                                   panel_visibility="never")
            span = ElementTree.SubElement(own, "DoubleRangeDomain", name="start", min=default,
                                          max=default)
            ElementTree.SubElement(ElementTree.SubElement(span, "RequiredProperties"), "Property",
                                   name=name, function="Range")
        own.set("default_values", str(_algorithms.UNSET))


def _fitted(root: Element) -> str:
    proxy = root.findall("ProxyGroup/*")[0]
    _algorithms.define(proxy)
    proxy.tag = "WriterProxy" if proxy.tag == "WriterProxy" else "SourceProxy"
    proxy.set("class", f"{_algorithms.__name__}.{proxy.attrib['name']}")
    proxy.set("si_class", "vtkSIPythonSourceProxy")
    for own in list(proxy):
        _fit_property(own, proxy)
    for menu in proxy.iter("ShowInMenu"):
        menu.set("icon", str(HOME / f"xml/{proxy.attrib['name']}.svg"))
    return ElementTree.tostring(root, "unicode")


def _give_way(tracker: Any, event: str) -> None:
    """The compiled plugin replaces the filters, but would add its representations to ours."""
    session = _algorithms.active_session()
    if session and tracker.GetPluginName(tracker.GetNumberOfPlugins() - 1) == "PowerCells":
        types = session.GetProxyDefinitionManager().GetProxyDefinition(
            "representations", "UnstructuredGridRepresentation")
        for own in list(map(types.GetNestedElement, range(types.GetNumberOfNestedElements()))):
            if ("Cell Outlines" in own.GetAttributeOrEmpty("text")
                    and own.GetAttribute("subproxy") == "SurfaceRepresentation"):
                types.RemoveNestedElement(own)


def definitions() -> dict[str, Any]:
    """As ParaView looks for them in a plugin's module. Beside the compiled one it has none."""
    session = _algorithms.active_session()
    if session and session.HasDefinition("representations", "CellOutlineRepresentation"):
        return {}
    vtkPVPluginTracker.GetInstance().AddObserver("RegisterEvent", _give_way)
    texts = {path.stem: _fitted(ElementTree.parse(path).getroot())
             for path in sorted(HOME.glob("xml/*.xml"))}
    return {name: SimpleNamespace(_pvsm_proxy_xml=text)
            for name, text in {**texts, "Outlines": _OUTLINES}.items()}
