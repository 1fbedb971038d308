"""The real programs behind the outside services, each on loopback for as long as a test needs it."""

import os
import pwd
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from werkzeug import Request, Response
from werkzeug.serving import make_server

from config.runtime.process import running
from tests import keys
from tests.servers import serving

UNPACKED = Path("/opt/skycase-tests")
"""Where scripts/system-packages puts the servers that must not become daemons."""
PASSWORD = "only-for-tests"


def installed(pattern):
    found = [*UNPACKED.glob(pattern), *Path("/").glob(pattern)]
    assert found, f"/{pattern} is missing. Run scripts/system-packages test."
    return found[0]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def listening(name, command, port, folder, **options):
    def answers():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with running(name, command, folder, cwd=folder, **options) as server:
        server.wait_until(answers)
        yield server


@contextmanager
def web(application):
    with serving(make_server("127.0.0.1", 0, application, threaded=True)) as address:
        yield f"http://{address}"


@contextmanager
def object_store(folder):
    """Yields the process, and the environment that points Skycase at its bucket: `folder / "skycase"`."""
    (folder / "skycase").mkdir()
    port, rclone = free_port(), Path(sys.executable).parent / "rclone"
    command = [rclone, "serve", "s3", folder, f"--addr=127.0.0.1:{port}", f"--auth-key=skycase,{PASSWORD}"]
    with listening("rclone", [*command, "--config=", "--dir-cache-time=0"], port, folder) as server:
        yield (
            server,
            {
                "SKYCASE_S3_ENDPOINT": f"http://127.0.0.1:{port}",
                "SKYCASE_S3_BUCKET": "skycase",
                "SKYCASE_S3_ACCESS_KEY": "skycase",
                "SKYCASE_S3_SECRET_KEY": PASSWORD,
                "AWS_EC2_METADATA_DISABLED": "true",
                "no_proxy": "127.0.0.1",
            },
        )


VIRUS = b"These harmless words stand for a virus."


@contextmanager
def virus_scanner(folder, **configuration):
    """clamd, which knows one signature."""
    (database := folder / "signatures").mkdir()
    (database / "test.ndb").write_text(f"Fictional.Virus:0:*:{VIRUS.hex()}\n")
    port = free_port()
    configuration |= {
        "DatabaseDirectory": database,
        "TCPAddr": "127.0.0.1",
        "TCPSocket": port,
        "Foreground": "yes",
    }
    (folder / "clamd.conf").write_text("".join(f"{name} {value}\n" for name, value in configuration.items()))
    with listening("clamd", [installed("usr/sbin/clamd"), "--config-file=clamd.conf"], port, folder):
        yield f"127.0.0.1:{port}"


class TimeAuthority:
    """`openssl ts`, as a WSGI application. The tests' root certifies its key."""

    def __init__(self, folder):
        self.folder, self.digests, self.reply = folder, "sha256", None
        key = keys.new_key()
        usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
        self.pem = keys.certificate("Test time authority", key, extension=usage).public_bytes(Encoding.PEM)
        (folder / "authority.pem").write_bytes(self.pem + keys.key_pem(key))

    @Request.application
    def __call__(self, request):
        if self.reply:
            return self.reply
        (self.folder / "query").write_bytes(request.data)
        (self.folder / "tsa.conf").write_text(
            "[tsa]\nserial = serial\nsigner_cert = authority.pem\nsigner_key = authority.pem\n"
            f"signer_digest = sha256\ndefault_policy = 2.999.1\ndigests = {self.digests}\ness_cert_id_alg = sha256\n"
        )
        command = ["openssl", "ts", "-reply", "-config", "tsa.conf", "-section", "tsa", "-queryfile", "query"]
        reply = subprocess.run(command, cwd=self.folder, capture_output=True, check=True).stdout
        return Response(reply, content_type="application/timestamp-reply")


def software_token(folder, monkeypatch, **private_keys):
    """SoftHSM with these keys under their labels. Returns the environment that points Skycase at it."""
    (folder / "softhsm.conf").write_text(f"directories.tokendir = {folder}\n")
    monkeypatch.setenv("SOFTHSM2_CONF", str(folder / "softhsm.conf"))

    def tool(*arguments):
        subprocess.run(["softhsm2-util", *arguments, "--pin", PASSWORD], check=True, capture_output=True)

    tool("--init-token", "--free", "--label", "Skycase", "--so-pin", PASSWORD)
    for number, (label, key) in enumerate(private_keys.items()):
        (file := folder / "key.pem").write_bytes(keys.key_pem(key))
        tool("--import", file, "--token", "Skycase", "--label", label, "--id", f"{number:02}")
        file.unlink()
    return {
        "SKYCASE_PKCS11_MODULE": str(installed("usr/lib/softhsm/libsofthsm2.so")),
        "SKYCASE_PKCS11_TOKEN": "Skycase",
        "SKYCASE_PKCS11_PIN": PASSWORD,
    }


def _server_certificate(folder):
    """For `localhost`, and so not for 127.0.0.1. `root.pem` is its issuer's."""
    key, name = keys.new_key(), x509.SubjectAlternativeName([x509.DNSName("localhost")])
    own = keys.certificate("Test server", key, extension=name).public_bytes(Encoding.PEM)
    (folder / "root.pem").write_bytes(keys.ROOT_PEM)
    (folder / "server.pem").write_bytes(own + keys.key_pem(key))
    (folder / "server.pem").chmod(0o600)


@contextmanager
def redis_with_tls(folder):
    """Yields its port."""
    _server_certificate(folder)
    port = free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", "0", "--tls-port", str(port), "--save", ""]
    command += ["--tls-cert-file", "server.pem", "--tls-key-file", "server.pem", "--tls-auth-clients", "no"]
    program = shutil.which("redis-check-rdb")  # One program, which is the server when called by that name.
    with listening("redis", [*command, "--requirepass", PASSWORD], port, folder, executable=program):
        yield port


@contextmanager
def postgres_with_tls():
    """It takes no connection without TLS. Yields a function from a new database's name to its URL."""
    binaries, port, options = installed("usr/lib/postgresql/*/bin/postgres").parent, free_port(), {}
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        _server_certificate(folder := Path(name))
        (folder / "password").write_text(PASSWORD)
        (folder / "access.conf").write_text("hostssl all all 127.0.0.1/32 scram-sha-256\n")
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            options = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (folder, *folder.iterdir()):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        create = [binaries / "initdb", "-D", "data", "-U", "skycase", "--pwfile=password", "--no-sync"]
        subprocess.run(
            [*create, "-E", "UTF8", "--locale=C"], cwd=folder, check=True, capture_output=True, **options
        )
        settings = {
            "listen_addresses": "127.0.0.1",
            "port": port,
            "unix_socket_directories": "",
            "fsync": "off",
        }
        settings |= {"hba_file": folder / "access.conf", "ssl": "on"}
        settings |= dict.fromkeys(["ssl_cert_file", "ssl_key_file"], folder / "server.pem")
        command = [
            binaries / "postgres",
            "-D",
            "data",
            *(f"--{key}={value}" for key, value in settings.items()),
        ]

        def url(database):
            checked = f"sslmode=verify-full&sslrootcert={folder}/root.pem"
            return f"postgres://skycase:{PASSWORD}@localhost:{port}/{database}?{checked}"

        def new_database(database):
            with psycopg.connect(url("postgres"), autocommit=True) as server:
                server.execute(f"CREATE DATABASE {database}")
            return url(database)

        with running("postgres", command, folder, signal.SIGINT, cwd=folder, **options) as server:
            server.wait_until(lambda: "ready to accept" in server.log.read_text())
            yield new_database
