"""A receiver of reports on loopback. Arguments: its log; for TLS, a PEM of key and certificate.

It prints its port, and logs a line of JSON for each whole request. The path chooses the answer:
/chaos fails at random, /picky refuses lot L1, /busy gives 429, /moved gives 307, and any other 200.
"""
import base64
import email.message
import hashlib
import hmac
import http.server
import json
import random
import ssl
import sys
import threading
import time

SECRET = b"0123456789abcdef01234567"
rng = random.Random(1)
lock = threading.Lock()
log = open(sys.argv[1], "a", buffering=1)


def is_signed(headers: email.message.Message, body: bytes) -> bool:
    content = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    expected = "v1," + base64.b64encode(hmac.digest(SECRET, content, "sha256")).decode()
    return (headers["webhook-signature"] == expected
            and abs(time.time() - int(headers["webhook-timestamp"])) < 60)


def split(headers: email.message.Message, body: bytes) -> dict[str, bytes]:
    if headers["Content-Type"] == "application/json":
        return {"report": body}
    head = f"Content-Type: {headers['Content-Type']}\n\n"
    message = email.message_from_bytes(head.encode() + body)
    return {part.get_param("name", header="Content-Disposition"): part.get_payload(decode=True)
            for part in message.get_payload()}


class Handler(http.server.BaseHTTPRequestHandler):
    def log_message(self, *unused: object) -> None:
        pass

    def choose(self, lot: str) -> int | str:
        if self.path == "/chaos":
            return rng.choices([200, "drop", "stall", 429, 500, 408], [60, 14, 1, 10, 10, 5])[0]
        by_path = {"/picky": 422 if lot == "L1" else 200, "/busy": 429, "/moved": 307}
        return by_path.get(self.path, 200)

    def do_POST(self) -> None:
        size = int(self.headers["Content-Length"])
        body = self.rfile.read(size)
        if len(body) < size:
            return
        parts = split(self.headers, body)
        lot = json.loads(parts["report"])["lot"]
        with lock:
            answer = self.choose(lot)
            print(json.dumps({
                "path": self.path, "lot": lot, "answer": str(answer), "time": time.time(),
                "key": self.headers["Idempotency-Key"], "token": self.headers["Authorization"],
                "signed": is_signed(self.headers, body), "hash": hashlib.sha256(body).hexdigest(),
                "pdf": parts.get("pdf", b"").strip().endswith(b"%%EOF")}), file=log)
        if answer == "stall":
            time.sleep(2)
        if answer in ("drop", "stall"):
            return
        text = f"not for {self.headers['Authorization']}\x1b[2J".encode() if answer == 422 else b""
        self.send_response(answer)
        self.send_header("Retry-After", "600" if self.path == "/busy" else "0")
        self.send_header("Location", "/elsewhere")
        self.send_header("Content-Length", str(len(text)))
        self.end_headers()
        self.wfile.write(text)


class Server(http.server.ThreadingHTTPServer):
    def handle_error(self, *unused: object) -> None:
        pass


server = Server(("127.0.0.1", 0), Handler)
if len(sys.argv) > 2:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(sys.argv[2])
    server.socket = context.wrap_socket(server.socket, server_side=True)
print(server.server_port, flush=True)
server.serve_forever()
