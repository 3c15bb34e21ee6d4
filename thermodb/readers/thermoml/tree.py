"""From the bytes of either format to one tree of elements."""

import codecs
import json
import re
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from thermodb.errors import ThermodbError
from thermodb.feedback import Feedback

HEAD = 2**16
"""The bytes in which a file must show that it is ThermoML."""
_MOST_ELEMENTS = 2_000_000
_ROOT = re.compile(r"<(?:\w+:)?DataReport[\s>/]|<!DOCTYPE\s+DataReport")
_KEY = re.compile(r'"(?:tml_elements|PureOrMixtureData|ReactionData|nVersionMajor|Citation)"\s*:')
_WIDE = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_AGAIN = "Get a fresh copy of the file."


def is_thermoml(data: bytes) -> bool:
    """Whether a file begins as ThermoML does."""
    head = _head(data)
    pattern = {"<": _ROOT, "{": _KEY}.get(head[:1])
    return bool(pattern and pattern.search(head))


def parse(data: bytes, name: str, feedback: Feedback) -> Element:
    """The root element, without namespaces."""
    if sum(map(data.count, (b"</", b"/>", b'":', b"},"))) > _MOST_ELEMENTS:
        raise ThermodbError(f"has more than {_MOST_ELEMENTS:,} elements", "Split it.").at(name)
    data = _mended(data, name, feedback)
    try:
        return _from_json(data) if _head(data).startswith("{") else _from_xml(data)
    except DefusedXmlException:
        cause = "has a DOCTYPE, whose entities are never resolved"
        raise ThermodbError(cause, "Remove it; ThermoML needs none.").at(name) from None
    except ElementTree.ParseError as error:
        cause = f"is not well-formed XML: {str(error).partition(':')[0]}"
        raise ThermodbError(cause, _AGAIN).at(name, error.position[0]) from None
    except json.JSONDecodeError as error:
        cause = f"is not well-formed JSON: {error.msg}"
        raise ThermodbError(cause, _AGAIN).at(name, error.lineno) from None
    except RecursionError:
        raise ThermodbError("is nested too deeply to be ThermoML", _AGAIN).at(name) from None
    except (LookupError, ValueError):
        raise ThermodbError("has an unreadable encoding", "Save it as UTF-8.").at(name) from None


def _head(data: bytes) -> str:
    return (
        data[:HEAD].decode("utf-16" if data.startswith(_WIDE) else "utf-8-sig", "ignore").lstrip()
    )


def _mended(data: bytes, name: str, feedback: Feedback) -> bytes:
    """A broken character in a name must not cost the file; in a number it spoils that block."""
    declared = re.match(rb"[^>]*<\?xml[^>]*encoding\s*=\s*.([\w-]+)", data[:200])
    if data.startswith(_WIDE) or (declared and declared[1].lower() != b"utf-8"):
        return data
    try:
        data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        feedback.warn(f"{name}, line {line}: bytes that are not UTF-8 were replaced")
        return data.decode(errors="replace").encode()
    return data


class _RootReached(Exception):
    pass


class _Prolog:
    def start(self, tag: str, attributes: Any) -> None:
        raise _RootReached


def _from_xml(data: bytes) -> Element:
    # Entities can be declared only before the root. So the guarded parser reads that far, and the
    # plain one, which is several times faster, never meets a declaration.
    with suppress(_RootReached):
        guard = DefusedXMLParser(target=_Prolog(), forbid_dtd=True)
        guard.feed(data)
        guard.close()
    root = ElementTree.fromstring(data)
    plain: dict[str, str] = {}
    for element in root.iter():
        tag = element.tag
        element.tag = plain.get(tag) or plain.setdefault(tag, tag.rpartition("}")[2])
    return root


def _from_json(data: bytes) -> Element:
    root = Element("DataReport")
    content = json.loads(data, parse_float=str, parse_int=str, parse_constant=str)
    _fill(root, content.get("DataReport", content))
    return root


def _fill(element: Element, content: Any) -> None:
    if isinstance(content, dict):
        for tag, value in content.items():
            if tag != "tml_elements":
                for item in value if isinstance(value, list) else [value]:
                    _fill(ElementTree.SubElement(element, tag), item)
    elif isinstance(content, str):
        # JSON can spell half a surrogate pair, which cannot be stored.
        element.text = content.encode(errors="replace").decode()
