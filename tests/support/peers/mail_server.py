"""An SMTP server on loopback that wants STARTTLS and a password. Arguments: its log, and a PEM.

It prints its port, and logs a line of JSON for each message.
"""
import asyncio
import email
import email.policy
import json
import logging
import ssl
import sys

from aiosmtpd.smtp import SMTP, AuthResult, Envelope, LoginPassword, Session

REFUSALS = {"full": "452 mailbox full", "nobody": "550 no such user"}


class Handler:
    async def handle_RCPT(self, server: SMTP, session: Session, envelope: Envelope, address: str,
                          options: list[str]) -> str:
        envelope.rcpt_tos.append(address)
        return REFUSALS.get(address.split("@")[0], "250 OK")

    async def handle_DATA(self, server: SMTP, session: Session, envelope: Envelope) -> str:
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        files = {part.get_filename(): part.get_content() for part in message.iter_attachments()}
        report = next(json.loads(data) for name, data in files.items() if name.endswith(".json"))
        with open(sys.argv[1], "a") as log:
            print(json.dumps({"subject": message["Subject"], "id": message["Message-ID"],
                              "year": message["Date"].datetime.year, "to": envelope.rcpt_tos,
                              "files": sorted(files), "lot": report["lot"]}), file=log)
        return "250 OK"


def check(server: SMTP, session: Session, envelope: Envelope, mechanism: str,
          login: LoginPassword) -> AuthResult:
    known = (login.login, login.password) == (b"qa", b"mail-secret")
    return AuthResult(success=known, handled=False)


async def main() -> None:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(sys.argv[2])
    server = await asyncio.get_running_loop().create_server(
        lambda: SMTP(Handler(), hostname="localhost", tls_context=context, require_starttls=True,
                     auth_required=True, authenticator=check), "127.0.0.1", 0)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


logging.disable()
asyncio.run(main())
