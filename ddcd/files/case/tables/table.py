"""The base of every table of a case file: keys in any spelling, and hints for unknown keys."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import islice
from typing import Any, ClassVar, NamedTuple, TypeVar

from pydantic import BaseModel, ConfigDict, model_validator

from ddcd.files.spelling import nearest, normalised, quoted, suggestion

Model = TypeVar("Model")
_MOST_KEYS = 200  # No table has so many, so further keys could only add errors.


class RefusedKey(NamedTuple):
    """Replaces the value of a refused key, so that the reason reaches pydantic's list of errors."""

    reason: str


class Table(BaseModel):
    """A TOML table whose keys are the fields of this class.

    `synonyms` maps other words to keys. `hints` explains keys that users expect but that do not exist.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    synonyms: ClassVar[Mapping[str, str]] = {}
    hints: ClassVar[Mapping[str, str]] = {}
    place: ClassVar[str] = ""  # where its keys belong, for the message when one is found in another table

    @classmethod
    def key_for(cls, written: str) -> str | None:
        """The key that `written` means."""
        return _spellings(cls).get(normalised(written))

    @classmethod
    def as_written(cls, key: str, content: Any) -> str:
        """How `content` spells `key`, or `key` itself if it is not there."""
        return next((written for written in content if cls.key_for(written) == key), key)

    @classmethod
    def known_keys(cls, content: Any) -> dict[str, Any]:
        """The known keys of `content` in their documented spelling, with their values unchecked."""
        items = content.items() if isinstance(content, dict) else ()
        return {key: value for written, value in items if (key := cls.key_for(written))}

    @model_validator(mode="before")
    @classmethod
    def _normalise_keys(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        result: dict[str, Any] = {}
        for written, value in islice(content.items(), _MOST_KEYS):
            key = cls.key_for(written)
            if key is None:
                result[written] = RefusedKey(_hint(cls, written))
            elif key in result:
                result[written + " "] = RefusedKey(
                    f"this repeats {quoted(key)} in another spelling. Keep one."
                )
            else:
                result[key] = value
        return result

    @classmethod
    def key_names(cls) -> list[str]:
        return [field.alias or name for name, field in cls.model_fields.items()]

    def given(self, *keys: str) -> dict[str, Any]:
        """The values of those `keys` (by default all) that the case gives, in the order of `keys`."""
        return {
            key: getattr(self, key) for key in keys or type(self).model_fields if key in self.model_fields_set
        }

    def to_model(self, model: type[Model], **converted: Any) -> Model:
        """Make the dataclass `model`. Each given key goes to the field of its name, unless in `converted`."""
        return model(**self.given(*vars(model)["__dataclass_fields__"]) | converted)


@lru_cache(maxsize=256)
def _hint(table: type[Table], written: str) -> str:
    if hint := {normalised(key): hint for key, hint in table.hints.items()}.get(normalised(written)):
        return hint
    places = [other.place for other in Table.__subclasses__() if other.place and other.key_for(written)]
    if places and not nearest(written, table.key_names(), cutoff=0.8):
        return f"this key does not belong here. Move it {' or '.join(places)}."
    return f"this key is not known. {suggestion(written, table.key_names())}"


@cache
def _spellings(table: type[Table]) -> dict[str, str]:
    spellings = {key: key for key in table.key_names()} | dict(table.synonyms)
    return {normalised(written): key for written, key in spellings.items()}


def named_items(content: Any, of_tables: bool = False) -> Iterator[tuple[str, Any]]:
    """The items of a table of names. TOML reads an unquoted `N2.1` as two keys: they are joined again.

    `of_tables` says that each item is itself a table of names, as in `ULS = { 1 = 1.35 }`.
    """
    for name, value in content.items() if isinstance(content, dict) else ():
        parts = value.items() if isinstance(value, dict) else ()
        if parts and all(key[:1].isdigit() and (isinstance(v, dict) or not of_tables) for key, v in parts):
            yield from ((f"{name}.{rest}", inner) for rest, inner in named_items(value, of_tables))
        else:
            yield name, value
