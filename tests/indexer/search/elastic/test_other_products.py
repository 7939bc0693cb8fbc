import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

from tests.support import run, tq, write


class OpenSearchStandIn(BaseHTTPRequestHandler):
    """It lacks the header X-Elastic-Product."""

    def do_GET(self):
        self.send_response_only(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(b"{}")


def test_a_server_that_is_not_elasticsearch_is_refused(tmp_path):
    with HTTPServer(("127.0.0.1", 0), OpenSearchStandIn) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        result = run("index", write(tmp_path, tq(1, "A")), "--data", tmp_path / "data", "--elasticsearch", url)
        server.shutdown()
    assert result.exit_code == 1 and "is not Elasticsearch" in result.stderr
