"""An ESPEC chamber with a Watlow F4T, on loopback. It prints its address, and then each write.

The registers and their meanings are those that ESPEC's ChamberConnectLibrary uses. The chamber
starts in standby at 23 C, with its loops off. Its air follows the live set point only while it runs
with the temperature loop in automatic mode. Time passes in requests, so that tests never wait.

Arguments, in any number:
  cascade     temperature is on cascade loop 1, and humidity on loop 1
  maintained  the key holds its state, where otherwise each press starts or stops the chamber
  profile     a profile is running at 85 C; `paused` and `timed` are its other two states
  manual      the temperature loop is in manual mode
  alarm       a limit has tripped, and the chamber does not start
  remote      the live set point comes from elsewhere, and stays at 30 C
  ramp        the live set point moves to the constant one by 0.01 C a request
  slow        the reply to the first press of the key comes after the host has given up
"""
import asyncio
import struct
import sys
import time

from modbus_server import Controller, serve

OFF, ON, AUTO, MANUAL = 62, 63, 10, 54
KEY, KEY_STATE, DOWN, RUN_OUTPUT = 6850, 6844, 1457, 33718
PROFILE_STATE, PROFILE_ACTION, TERMINATE, TERMINATED = 16568, 16566, 148, 253
PROFILE_STATES = {"profile": 149, "paused": 146, "timed": 1783}
LAG = 3  # requests between a command and its effect


class Loop:
    """The registers of one control loop."""

    def __init__(self, mode: int, limits: int, constant: int, live: int, reading: int) -> None:
        self.mode, self.limits, self.constant = mode, limits, constant
        self.live, self.reading = live, reading


def words(value: float) -> list[int]:
    """Returns the two registers of a float, with the low word first."""
    return list(struct.unpack("<HH", struct.pack("<f", value)))


class Chamber(Controller):
    def __init__(self, options: list[str]) -> None:
        first, second = Loop(2730, 2774, 2782, 2810, 2820), Loop(2890, 2934, 2942, 2970, 2980)
        self.heat, damp = first, second
        if "cascade" in options:
            self.heat, damp = Loop(4010, 4034, 4042, 4188, 4182), first
        state = next((PROFILE_STATES[o] for o in options if o in PROFILE_STATES), TERMINATED)
        registers = {6730: 15, KEY: 1456, KEY_STATE: OFF, RUN_OUTPUT: OFF, 16596: OFF,
                     PROFILE_STATE: state, PROFILE_ACTION: 61, damp.mode: OFF,
                     self.heat.mode: MANUAL if "manual" in options else OFF}
        floats = {4190: 23} if "cascade" in options else {}
        for loop, low, high, now in (self.heat, -70, 180, 23), (damp, 10, 98, 50):
            floats.update({loop.limits: low, loop.limits + 2: high, loop.constant: now,
                           loop.live: now, loop.reading: now})
        for address, value in floats.items():
            registers[address], registers[address + 1] = words(value)
        super().__init__(registers)
        self.options, self.pending = set(options), []

    def word(self, address: int) -> int:
        return super().getValues(3, address, 1)[0]

    def number(self, address: int) -> float:
        return struct.unpack("<f", struct.pack("<HH", *super().getValues(3, address, 2)))[0]

    def live_set_point(self) -> float:
        constant, live = self.number(self.heat.constant), self.number(self.heat.live)
        if self.word(PROFILE_STATE) in (PROFILE_STATES["profile"], PROFILE_STATES["paused"]):
            return 85
        if "remote" in self.options:
            return 30
        if "ramp" in self.options:
            return live + max(-0.01, min(0.01, constant - live))
        return constant

    def step(self) -> None:
        self.pending = [(left - 1, address, value) for left, address, value in self.pending]
        for left, address, value in self.pending:
            if left == 0:
                self.store_values(address, [value])
        self.store_values(self.heat.live, words(self.live_set_point()))
        if self.word(RUN_OUTPUT) == ON and self.word(self.heat.mode) == AUTO:
            air = (self.number(self.heat.reading) + self.number(self.heat.live)) / 2
            self.store_values(self.heat.reading, words(air))

    def press(self, down: bool) -> None:
        if "maintained" in self.options:
            self.store_values(KEY_STATE, [ON if down else OFF])
            wanted = down
        elif down:
            coming = [value for _, address, value in self.pending if address == RUN_OUTPUT]
            wanted = (coming[-1] if coming else OFF) == OFF
        else:
            return
        runs = wanted and "alarm" not in self.options
        self.pending.append((LAG, RUN_OUTPUT, ON if runs else OFF))
        if "slow" in self.options:
            self.options.remove("slow")
            time.sleep(1.3)

    def getValues(self, function: int, address: int, count: int = 1) -> list[int]:
        self.step()
        return super().getValues(function, address, count)

    def setValues(self, function: int, address: int, values: list[int]) -> None:
        super().setValues(function, address, values)
        if address == KEY:
            self.press(values[0] == DOWN)
        elif address == PROFILE_ACTION and values[0] == TERMINATE:
            self.pending.append((LAG, PROFILE_STATE, TERMINATED))


asyncio.run(serve(Chamber(sys.argv[1:]), serial=False))
