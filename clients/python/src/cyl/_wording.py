"""The tool's messages name its flags. Here they name keywords."""

import re

_SWITCHES = {"auto", "profile", "zero-mass", "full", "skip-bad-rows", "update"}
_COLUMNS = {"angle", "value", "u", "v", "id", "time", "by", "weight", "longitude", "latitude"}
_LISTS = {"track", "track-lonlat", "vector", "models", "by", "time", "rounded"}

# What follows a flag is its value if it is one of these, or is no plain word. After a column's flag it is any word but those of prose.
_CHOICES = set("auto deg rad hours point comma none dmy mdy ymd aic aicc bic clic clbic series independent law all".split())
_PROSE = set("a and are as cannot chooses column for go goes if is names needs one or says takes the to with".split())

_FLAG = re.compile(r"""(?<![\w'-])--([a-z][a-z-]*)(?: (?!--)("[^"]*"|'[^']*'|[\w+-](?:[^\s;]*[\w\])])?))?""")
_UNKNOWN = re.compile(r"There is no flag '--([\w-]+)[^']*'\.(?: Did you mean '?--([\w-]+)'?\?)? See '[^']*'\.")


def in_keywords(text: str) -> str:
    """So "pass --unit rad" becomes 'pass unit="rad"'."""
    return _FLAG.sub(_as_keyword, _UNKNOWN.sub(_as_unknown, text))


def _keyword(flag: str) -> str:
    return "from_" if flag == "from" else flag.replace("-", "_")


def _as_unknown(match: re.Match[str]) -> str:
    hint = f" Did you mean {_keyword(match[2])}?" if match[2] else ""
    return f"There is no keyword {_keyword(match[1])}, as the tool has no flag '--{match[1]}'.{hint}"


def _as_keyword(match: re.Match[str]) -> str:
    flag, word = match[1], match[2] or ""
    is_value = word in _CHOICES or not word.isalpha() or not word.islower() or (flag in _COLUMNS and word not in _PROSE)
    if flag in _SWITCHES or not word or not is_value:
        return f"{_keyword(flag)}={'True' if flag in _SWITCHES else '...'} {word}".rstrip()
    entries = [_literal(entry.strip("'\"")) for entry in (word.split(",") if flag in _LISTS else [word])]
    return f"{_keyword(flag)}={entries[0] if len(entries) == 1 else '[' + ', '.join(entries) + ']'}"


def _literal(text: str) -> str:
    return text if re.fullmatch(r"-?[\d.]+", text) else f'"{text}"'
