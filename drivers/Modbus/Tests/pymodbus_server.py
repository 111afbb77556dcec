"""A pymodbus server for ModbusPeerTests: `tcp` on a free loopback port, or `rtu` on a new pty.

Prints the port or the pty's path, then serves until its input ends.
"""
import asyncio
import os
import sys
import tty

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer

SIZE = 2000


def context():
    return ModbusServerContext(single=True, slaves=ModbusSlaveContext(
        zero_mode=True,
        co=ModbusSequentialDataBlock(0, [False] * SIZE),
        di=ModbusSequentialDataBlock(0, [i % 5 == 0 for i in range(SIZE)]),
        hr=ModbusSequentialDataBlock(0, [0] * SIZE),
        ir=ModbusSequentialDataBlock(0, [32 * i for i in range(SIZE)])))


async def serve_tcp():
    server = ModbusTcpServer(context(), address=("127.0.0.1", 0))
    task = asyncio.create_task(server.serve_forever())
    await server.serving
    return task, server.server.sockets[0].getsockname()[1]


async def serve_rtu():
    # Both programs open a port by its path, so two ptys are joined back to back.
    (server_master, server_end), (client_master, client_end) = os.openpty(), os.openpty()
    tty.setraw(client_end)
    for source, target in ((server_master, client_master), (client_master, server_master)):
        asyncio.get_running_loop().add_reader(source, lambda s=source, t=target: os.write(t, os.read(s, 4096)))
    server = ModbusSerialServer(context(), framer=ModbusRtuFramer, port=os.ttyname(server_end), baudrate=19200)
    await server.start()
    return server, os.ttyname(client_end)


async def main():
    _keep_alive, where = await (serve_tcp() if sys.argv[1] == "tcp" else serve_rtu())
    print(where, flush=True)
    await asyncio.get_running_loop().run_in_executor(None, sys.stdin.read)
    os._exit(0)


asyncio.run(main())
