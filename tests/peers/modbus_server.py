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
from pymodbus.framer.rtu_framer import ModbusRtuFramer
from pymodbus.framer.socket_framer import ModbusSocketFramer
from pymodbus.server.async_io import ModbusTcpServer


class Controller(ModbusSlaveContext):
    def setValues(self, function, address, values):
        print(f"{function} {address}", *values, flush=True)
        if address != registers.get(9):
            super().setValues(function, address, values)


def copy(source, target):
    while data := os.read(source, 256):
        os.write(target, data)


async def serve(serial):
    controller = Controller(hr=ModbusSparseDataBlock(registers), zero_mode=True)
    server = ModbusTcpServer(ModbusServerContext({1: controller}, single=False),
                             ModbusRtuFramer if serial else ModbusSocketFramer,
                             address=("127.0.0.1", 0))
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    host, port = server.server.sockets[0].getsockname()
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


logging.disable(logging.CRITICAL)
registers = {int(pair.split("=")[0]): int(pair.split("=")[1], 0) for pair in sys.argv[2:]}
asyncio.run(serve(sys.argv[1] == "rtu"))
