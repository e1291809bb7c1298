"""What a subject offers, which decides the cases that it is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cpdagkit.spec import SettingError, protocol
from cpdagkit.spec.protocol import METHODS, OPT_IN_PARAMETERS, PROTOCOL_VERSION

INPUT_KINDS = ("dag", "cpdag", "pdag")
OMITTABLE = tuple(dict.fromkeys(key for keys in protocol.OMITTABLE.values() for key in keys))


@dataclass(frozen=True)
class Capabilities:
    """The methods on offer, the graphs that each takes, what is left out, and the parameters opted into."""

    methods: tuple[str, ...]
    name: str | None = None
    inputs: Mapping[str, str] = field(default_factory=dict)
    omits: frozenset[str] = frozenset()
    parameters: frozenset[str] = frozenset()


def capabilities_from_json(value: object) -> Capabilities:
    """Methods and parameters that the protocol does not name are the program's own, and are ignored."""
    if not isinstance(value, dict) or not isinstance(value.get("methods"), list):
        raise SettingError('the capabilities must be like {"protocol": 1, "methods": ["complete"]}')
    if value.get("protocol") != PROTOCOL_VERSION:
        raise SettingError(
            f"the program speaks protocol {value.get('protocol')!r:.30}, and only {PROTOCOL_VERSION} is known"
        )
    inputs, omits = value.get("inputs") or {}, value.get("omits") or []
    if not isinstance(inputs, dict) or any(
        m not in METHODS or k not in INPUT_KINDS for m, k in inputs.items()
    ):
        raise SettingError(f'"inputs" maps methods to one of {", ".join(INPUT_KINDS)}, not {inputs!r:.80}')
    if not isinstance(omits, list) or any(key not in OMITTABLE + OPT_IN_PARAMETERS for key in omits):
        raise SettingError(f'"omits" lists some of {", ".join(OMITTABLE)}, not {omits!r:.80}')
    methods = tuple(method for method in METHODS if method in value["methods"])
    name, listed = value.get("name"), value.get("parameters")
    # R writes a list of one name as the name alone.
    listed = listed if isinstance(listed, list) else [listed]
    return Capabilities(
        methods,
        name[:200] if isinstance(name, str) else None,
        inputs,
        frozenset(omits) - frozenset(OPT_IN_PARAMETERS),
        frozenset(key for key in OPT_IN_PARAMETERS if key in listed and key not in omits),
    )
