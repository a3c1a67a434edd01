"""What a program that was written against an old OpenAPI schema would trip over in a new one."""

import math

from django.test import Client

UPPER_LIMITS, LOWER_LIMITS = ("maximum", "maxLength", "maxItems"), ("minimum", "minLength", "minItems")
RULES = ("pattern", "multipleOf", "uniqueItems", "exclusiveMinimum", "exclusiveMaximum")


def served():
    return Client().get("/api/v1/schema/", headers={"Host": "localhost"}).json()


def _resolved(node, document):
    if "$ref" in node:
        return _resolved(document["components"]["schemas"][node["$ref"].rpartition("/")[2]], document)
    for part in node.get("allOf", ()):
        node = _resolved(part, document) | node
    return node


def _stricter(was, now):
    """Of input."""
    yield from (key for key in UPPER_LIMITS if now.get(key, math.inf) < was.get(key, math.inf))
    yield from (key for key in LOWER_LIMITS if now.get(key, -math.inf) > was.get(key, -math.inf))
    yield from (key for key in RULES if now.get(key) and now[key] != was.get(key))
    if was.get("nullable") and not now.get("nullable"):
        yield "null is refused"
    if "enum" in now and "enum" not in was:
        yield "only some values are taken"
    if now.get("additionalProperties") is False and was.get("additionalProperties") is not False:
        yield "other fields are refused"
    if "default" in was and now.get("default") != was["default"]:
        yield "default"
    yield from (f"{name} is required" for name in now.get("required", ()) if name not in was.get("required", ()))


def _less_certain(was, now):
    """Of output."""
    if now.get("nullable") and not was.get("nullable"):
        yield "can be null"
    yield from (f"{name} can be absent" for name in was.get("required", ()) if name not in now.get("required", ()))


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def values(self, was, now, place, worse):
        was, now = _resolved(was, self.old), _resolved(now, self.new)
        yield from (f"{place}: other {key}" for key in ("type", "format") if was.get(key) != now.get(key))
        yield from (f"{place}: {what}" for what in worse(was, now))
        if "enum" in now:
            yield from (f"{place}: {value} is gone" for value in was.get("enum", ()) if value not in now["enum"])
        for name, field in was.get("properties", {}).items():
            if name in now.get("properties", {}):
                yield from self.values(field, now["properties"][name], f"{place}.{name}", worse)
            else:
                yield f"{place}.{name} is gone"
        for key in ("items", "additionalProperties"):
            if isinstance(was.get(key), dict) and isinstance(now.get(key), dict):
                yield from self.values(was[key], now[key], f"{place}[]", worse)
        for key in ("oneOf", "anyOf"):
            for option in was.get(key, ()):
                if all(any(self.values(option, other, place, worse)) for other in now.get(key, ())):
                    yield f"{place}: one of its forms is gone"

    def bodies(self, was, now, place, worse):
        for kind, body in was.get("content", {}).items():
            if kind in now.get("content", {}):
                yield from self.values(body.get("schema", {}), now["content"][kind].get("schema", {}), place, worse)
            else:
                yield f"{place}: {kind} is gone"

    def operations(self, was, now, place):
        if was["operationId"] != now["operationId"]:
            yield f"{place}: other operationId"
        if any(way not in (now.get("security") or [{}]) for way in was.get("security") or [{}]):
            yield f"{place}: other authentication"
        before, after = ({f"{x['in']} {x['name']}": x for x in each.get("parameters", ())} for each in (was, now))
        before["body"], after["body"] = was.get("requestBody", {}), now.get("requestBody", {})
        yield from (f"{place} {name} is gone" for name in before if name not in after)
        for name, given in after.items():
            if given.get("required") and not before.get(name, {}).get("required"):
                yield f"{place} {name} is required"
            if "schema" in before.get(name, {}):
                yield from self.values(before[name]["schema"], given["schema"], f"{place} {name}", _stricter)
        yield from self.bodies(before["body"], after["body"], f"{place} body", _stricter)
        for status, response in was["responses"].items():
            if status in now["responses"]:
                yield from self.bodies(response, now["responses"][status], f"{place} {status}", _less_certain)
            else:
                yield f"{place} {status} is gone"


def broken(old, new):
    found, comparison = [], _Comparison(old, new)
    for path, methods in old["paths"].items():
        for method, was in methods.items():
            now, place = new["paths"].get(path, {}).get(method), f"{method.upper()} {path}"
            found += comparison.operations(was, now, place) if now else [f"{place} is gone"]
    return found
