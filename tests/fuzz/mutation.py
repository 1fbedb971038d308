"""Ways to spoil a good input."""

import io
import re
import zipfile

_TOKEN = re.compile(rb'-?\d+(?:\.\d+)?|"[^"]*"|\[[^\[\]]*\]|\{[^{}]*\}|[A-Za-z_]+')
_ODD = [
    *b"0 -1 -0.0 1e308 -1e308 1e-320 1e999 NaN inf 90 180 -181 4294967296".split(),
    *b'null true [] {} [[]] "" "x" ; , < & \\'.split(),
    *(b"", b"\0", b"\xff", b"\n", b"9" * 400, b"9" * 5000, b'"\\ud800"', b'"\\u0000"', "²٣".encode()),
]


def _members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in sorted(members.items()):
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def timeless(content):
    """Without the time of its making, so that a seed always gives the same run."""
    if content.startswith(b"PK"):
        return _zipped({name: timeless(data) for name, data in _members(content).items()})
    if content.startswith(b"\x03"):  # A Shapefile's table
        return b"\x03\x7e\x01\x01" + content[4:]
    return re.sub(rb"\d{4}-\d\d-\d\dT[\d:.]+Z", lambda time: re.sub(rb"\d", b"1", time[0]), content)


def mutate(content, random):
    if content.startswith(b"PK") and random.random() < 0.7:  # Past the checksums, to the parsers inside.
        members = _members(content)
        chosen = random.choice(sorted(members))
        return _zipped(members | {chosen: mutate(members[chosen], random)})
    for _ in range(random.choice([1, 1, 2, 4])):
        content = _once(content or b" ", random)
    return content


def _once(content, random):
    if random.random() < 0.65 and (tokens := list(_TOKEN.finditer(content[:20_000]))):
        token = random.choice(tokens)
        return (
            content[: token.start()]
            + random.choice([*_ODD, *(random.choice(tokens)[0] for _ in range(8))])
            + content[token.end() :]
        )
    start = random.randrange(len(content))
    end = start + random.choice([1, 1, 4, 40])
    head, part, tail = content[:start], content[start:end], content[end:]
    return random.choice(
        [head, head + tail, head + part * 3 + tail, *[head + random.randbytes(len(part)) + tail] * 3]
    )
