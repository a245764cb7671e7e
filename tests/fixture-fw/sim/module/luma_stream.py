"""Prints the bytes that luma.oled sends to show a grey PNG.

Each line has C for a command or D for data, and then the byte in hex. The arguments are the name of
the controller's class in luma.oled, and the path of the PNG.
"""
import sys

from luma.oled import device
from PIL import Image


class Recorder:
    """Takes the place of luma.oled's serial interface, and prints what it is sent."""

    def command(self, *codes: int) -> None:
        print("".join(f"C{code:02X}\n" for code in codes), end="")

    def data(self, values: list[int]) -> None:
        print("".join(f"D{value:02X}\n" for value in values), end="")

    def cleanup(self) -> None:
        pass


picture = Image.open(sys.argv[2])
panel = getattr(device, sys.argv[1])(Recorder(), width=picture.width, height=picture.height)
panel.persist = True
panel.display(picture.convert(panel.mode))
