"""Runs a real Elasticsearch on the loopback address: `python -m tools.elasticsearch [--version V] [--port P]`."""

import argparse
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from tools.maven import Unavailable, artifact, java_home
from tools.waiting import waiting_for

VERSION = os.environ.get("TEST_ELASTICSEARCH_VERSION", "8.19.4")
_NOBODY = 65534


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Node:
    """The distribution that Elastic tests plug-ins with: the true server, with few modules. Its data is temporary."""

    def __init__(
        self,
        version: str = VERSION,
        port: int = 0,
        heap: str = "512m",
        settings: dict[str, str] | None = None,
        files: dict[str, bytes] | None = None,
    ) -> None:
        if os.name == "nt":
            raise Unavailable("The test server is not started on Windows.")
        java = java_home(17 if version.startswith("8.") else 21)
        archive = artifact(f"org.elasticsearch.distribution.integ-test-zip:elasticsearch:{version}:zip")
        self._java, self._version = java, version
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._folder = Path(tempfile.mkdtemp(prefix="tektonik-elasticsearch-"))
        self._home = self._folder / f"elasticsearch-{version}"
        self._process: subprocess.Popen[bytes] | None = None
        self._environment = {
            "PATH": os.environ["PATH"],
            "ES_JAVA_HOME": str(java),
            "ES_JAVA_OPTS": f"-Xms{heap} -Xmx{heap}",
            "ES_TMPDIR": str(self._folder / "tmp"),
        }
        (self._folder / "tmp").mkdir()
        with zipfile.ZipFile(archive) as packed:
            packed.extractall(self._folder)
        defaults = {
            "network.host": "127.0.0.1",
            "http.port": str(self.port),
            "transport.port": str(free_port()),
            "discovery.type": "single-node",
            "xpack.security.enabled": "false",
            "cluster.routing.allocation.disk.threshold_enabled": "false",
        }
        lines = "".join(f"{name}: {value}\n" for name, value in (defaults | (settings or {})).items())
        for name, content in {"elasticsearch.yml": lines.encode(), **(files or {})}.items():
            (self._home / "config" / name).write_bytes(content)
        for script in (self._home / "bin").iterdir():
            script.chmod(0o755)
        self._user: dict[str, Any] = {}
        if os.geteuid() == 0:  # Elasticsearch does not run as root
            self._user = {"user": _NOBODY, "group": _NOBODY, "extra_groups": []}
            for path in (self._folder, *self._folder.rglob("*")):
                os.chown(path, _NOBODY, _NOBODY)

    def add_german_analyzer(self) -> None:
        """Before it starts. Elastic does not publish the module analysis-common on Maven Central."""
        if not (self._java / "bin/javac").exists():
            raise Unavailable("There is no Java compiler.")
        classes, plugin = self._folder / "classes", self._home / "plugins/german"
        source = Path(__file__).with_name("GermanAnalysis.java")
        compiler: list[str | Path] = [
            self._java / "bin/javac",
            "-proc:none",
            "-cp",
            self._home / "lib/*",
            "-d",
            classes,
            source,
        ]
        subprocess.run(compiler, check=True)
        plugin.mkdir(parents=True)
        Path(shutil.make_archive(str(classes), "zip", classes)).rename(plugin / "german.jar")
        properties = {"name": "german", "description": "German analyzer", "version": "1", "classname": source.stem}
        properties |= {"java.version": "17", "elasticsearch.version": self._version}
        (plugin / "plugin-descriptor.properties").write_text("".join(f"{k}={v}\n" for k, v in properties.items()))

    def tool(self, name: str, *arguments: str) -> None:
        command = [str(self._home / "bin" / name), *arguments]
        subprocess.run(command, env=self._environment, cwd=self._home, check=True, capture_output=True, **self._user)

    def start(self) -> None:
        """Returns when the node has started."""
        log = self._folder / "console.log"
        with log.open("wb") as output:
            self._process = subprocess.Popen(
                [self._home / "bin" / "elasticsearch"],
                env=self._environment,
                cwd=self._home,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **self._user,
            )
        deadline = time.monotonic() + 240
        with waiting_for("Elasticsearch to start"):
            while "] started " not in log.read_text(errors="replace"):
                if self._process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"Elasticsearch did not start:\n{log.read_text(errors='replace')[-3000:]}")
                time.sleep(0.2)

    def signal(self, number: int) -> None:
        """To the launcher and the server, which are a process group of their own."""
        if self._process:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, number)

    def stop(self) -> None:
        self.signal(signal.SIGKILL)
        if self._process:
            self._process.wait()
            self._process = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        shutil.rmtree(self._folder, ignore_errors=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--version", default=VERSION)
    parser.add_argument("--port", type=int, default=9200)
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with Node(options.version, options.port) as node, suppress(KeyboardInterrupt):
            with suppress(Unavailable):
                node.add_german_analyzer()
            node.start()
            print(f"Elasticsearch {options.version} is at {node.url} (Ctrl+C stops it and drops its data)", flush=True)
            signal.pause()
    except (Unavailable, RuntimeError) as error:
        raise SystemExit(str(error)) from None


if __name__ == "__main__":
    main()
