"""A server on 127.0.0.1 that answers as a test tells it to."""

import contextlib
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def reply(body, status=200, **headers):
    data = body if isinstance(body, bytes) else json.dumps(body).encode()

    def send(handler):
        handler.send_response(status)
        for name, value in {"Content_Length": len(data), **headers}.items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        handler.wfile.write(data)

    return send


def silence(handler):
    handler.server.over.wait()


def trickle(handler):
    reply(b"", Content_Length=10**6)(handler)
    while not handler.server.over.wait(0.01):
        handler.wfile.write(b" ")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        replies, seen = self.server.replies, self.server.seen
        seen.append(self)
        with contextlib.suppress(ConnectionError):
            replies[min(len(seen), len(replies)) - 1](self)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def running_stub():
    """Gives its `replies` in turn, and the last one from then on."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.seen, server.over = [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.over.set()
            server.shutdown()
