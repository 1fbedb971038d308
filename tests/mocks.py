"""Stand-ins for the outside services, each listening on loopback for as long as a test needs it."""

import asyncio
import hashlib
import json
import socketserver
import threading
import time
from base64 import urlsafe_b64encode
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode

import jwt
from asn1crypto import keys, tsp
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.sign.timestamps import DummyTimeStamper
from werkzeug import Request, Response
from werkzeug.serving import make_server
from werkzeug.utils import redirect


@contextmanager
def serving(server):
    thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02})
    thread.start()
    try:
        yield f"127.0.0.1:{server.server_address[1]}"
    finally:
        server.shutdown()
        thread.join()
        server.server_close()


@contextmanager
def web(application):
    with serving(make_server("127.0.0.1", 0, application, threaded=True)) as address:
        yield f"http://{address}"


@contextmanager
def object_store(bucket):
    """Yields the environment that points Skycase at it."""
    import httpx
    from moto.moto_server.werkzeug_app import create_backend_app

    with web(create_backend_app("s3")) as address:
        httpx.put(f"{address}/{bucket}", trust_env=False).raise_for_status()
        yield {
            "SKYCASE_S3_ENDPOINT": address,
            "SKYCASE_S3_BUCKET": bucket,
            "SKYCASE_S3_ACCESS_KEY": "mock",
            "SKYCASE_S3_SECRET_KEY": "mock",
        }


class Scanner(socketserver.StreamRequestHandler):
    """Speaks clamd's INSTREAM, and takes a file that says so for a virus."""

    def handle(self):
        assert self.rfile.read(10) == b"zINSTREAM\0"
        content = b""
        while size := int.from_bytes(self.rfile.read(4), "big"):
            content += self.rfile.read(size)
        replies = {b"infected": b"stream: Mock.Virus FOUND\0", b"unreadable": b"Out of memory. ERROR\0"}
        self.wfile.write(next((reply for word, reply in replies.items() if word in content), b"stream: OK\0"))


def virus_scanner():
    return serving(socketserver.TCPServer(("127.0.0.1", 0), Scanner))


class TimeAuthority:
    """RFC 3161 over HTTP."""

    def __init__(self):
        key, now = rsa.generate_private_key(65537, 2048), datetime.now(UTC)
        name = x509.Name.from_rfc4514_string("CN=Mock time authority")
        certificate = (
            x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
            .not_valid_before(now - timedelta(days=1))
            .not_valid_after(now + timedelta(days=1))
            .add_extension(x509.KeyUsage(True, True, *[False] * 7), critical=True)
            .add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]), critical=True)
            .sign(key, hashes.SHA256())
        )
        self.pem, self.down = certificate.public_bytes(Encoding.PEM), False
        self.stamper = DummyTimeStamper(
            asn1_x509.Certificate.load(certificate.public_bytes(Encoding.DER)),
            keys.PrivateKeyInfo.load(key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())),
        )

    @Request.application
    def __call__(self, request):
        if self.down:
            return Response(status=503)
        reply = asyncio.run(self.stamper.async_request_tsa_response(tsp.TimeStampReq.load(request.data)))
        return Response(reply.dump(), content_type="application/timestamp-reply")


class IdentityProvider:
    """OpenID Connect's code flow with PKCE. Whoever comes is the person in `claims`."""

    CLIENT, SECRET = "skycase", "mock secret"

    def __init__(self):
        self.key = rsa.generate_private_key(65537, 2048)
        self.published = jwt.algorithms.RSAAlgorithm.to_jwk(self.key.public_key(), as_dict=True) | {
            "kid": "1"
        }
        self.claims, self.challenge, self.audience, self.issuer = {}, "", self.CLIENT, ""

    @Request.application
    def __call__(self, request):
        address = request.host_url.rstrip("/")
        issuer = self.issuer or address
        match request.path:
            case "/.well-known/openid-configuration":
                names = ("authorization", "token", "userinfo")
                reply = {f"{name}_endpoint": f"{address}/{name}" for name in names}
                reply |= {"issuer": issuer, "jwks_uri": f"{address}/keys"}
            case "/keys":
                reply = {"keys": [self.published]}
            case "/authorization":
                self.challenge = request.args["code_challenge"]
                answer = urlencode({"code": "granted", "state": request.args["state"]})
                return redirect(f"{request.args['redirect_uri']}?{answer}")
            case "/token":
                proof = urlsafe_b64encode(hashlib.sha256(request.form["code_verifier"].encode()).digest())
                if (proof.decode().rstrip("="), request.form["client_secret"]) != (
                    self.challenge,
                    self.SECRET,
                ):
                    return Response(status=400)
                claims = self.claims | {"iss": issuer, "aud": self.audience, "exp": time.time() + 60}
                reply = {
                    "access_token": "access",
                    "id_token": jwt.encode(claims, self.key, "RS256", {"kid": "1"}),
                }
            case _:
                reply = self.claims
        return Response(json.dumps(reply), content_type="application/json")
