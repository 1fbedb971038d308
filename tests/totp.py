import time
from base64 import b32decode

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP


def code_for(secret):
    """What an authenticator app shows (RFC 6238), from another library than the one that checks it."""
    if (left := 30 - time.time() % 30) < 3:  # It would expire on its way.
        time.sleep(left)
    return TOTP(b32decode(secret), 6, SHA1(), 30).generate(time.time()).decode()
