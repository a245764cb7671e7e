"""A Modbus server on loopback, by pymodbus. Arguments: tcp or rtu, then REGISTER=VALUE for each.

It prints its address, and then each write. Register 9 names one whose writes are ignored.
"""
import asyncio
import logging
import os
import socket
import sys
import threading
import tty

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock

try:  # Debian 13's pymodbus
    from pymodbus.framer import FramerType
    from pymodbus.server import ModbusTcpServer
    RTU, TCP = FramerType.RTU, FramerType.SOCKET
except ImportError:  # Debian 12's
    FramerType = None
    from pymodbus.framer.rtu_framer import ModbusRtuFramer as RTU
    from pymodbus.framer.socket_framer import ModbusSocketFramer as TCP
    from pymodbus.server.async_io import ModbusTcpServer


class Controller(ModbusSlaveContext):
    def __init__(self, registers: dict[int, int]) -> None:
        # pymodbus adds 1 to each address on the wire.
        super().__init__(hr=ModbusSparseDataBlock({a + 1: v for a, v in registers.items()}))
        self.ignored = registers.get(9)
        self.written = []

    def store_values(self, address: int, values: list[int]) -> None:
        super().setValues(16, address, values)

    def getValues(self, function: int, address: int, count: int = 1) -> list[int]:
        """The reply to a write of one register echoes the request, even if it was ignored."""
        return self.written if function == 6 else super().getValues(function, address, count)

    def setValues(self, function: int, address: int, values: list[int]) -> None:
        print(f"{function} {address}", *values, flush=True)
        self.written = values
        if address != self.ignored:
            self.store_values(address, values)


def copy(source: int, target: int) -> None:
    while data := os.read(source, 256):
        os.write(target, data)


async def serve(controller: Controller, serial: bool) -> None:
    logging.disable(logging.CRITICAL)
    server = ModbusTcpServer(ModbusServerContext({1: controller}, single=False),
                             framer=RTU if serial else TCP, address=("127.0.0.1", 0))
    if FramerType:
        await server.serve_forever(background=True)
        serving, listener = server.serving, server.transport
    else:
        serving = asyncio.create_task(server.serve_forever())
        await server.serving
        listener = server.server
    host, port = listener.sockets[0].getsockname()
    address = f"{host}:{port}"
    if serial:
        master, slave = os.openpty()
        tty.setraw(slave)
        line = socket.create_connection((host, port))
        for ends in (master, line.fileno()), (line.fileno(), master):
            threading.Thread(target=copy, args=ends, daemon=True).start()
        address = os.ttyname(slave)
    print(address, flush=True)
    await serving


if __name__ == "__main__":
    pairs = (pair.split("=") for pair in sys.argv[2:])
    asyncio.run(serve(Controller({int(address): int(value, 0) for address, value in pairs}),
                      sys.argv[1] == "rtu"))
