"""Connects the generated pyuvm register model to the AXI4-Lite bus."""

from pyuvm import (
    uvm_access_e,
    uvm_component,
    uvm_driver,
    uvm_reg_adapter,
    uvm_reg_bus_op,
    uvm_sequence,
    uvm_sequence_item,
    uvm_sequencer,
    uvm_status_e,
)

from sincos_tb.drive.bus import RegisterBus
from sincos_tb.drive.register_model import sincos_axi


class Transfer(uvm_sequence_item):
    def __init__(self, operation: uvm_reg_bus_op) -> None:
        super().__init__("transfer")
        self.writing = operation.kind == uvm_access_e.UVM_WRITE
        self.address, self.word = operation.addr, operation.data


class TransferAdapter(uvm_reg_adapter):
    def reg2bus(self, rw: uvm_reg_bus_op) -> Transfer:
        return Transfer(rw)

    def bus2reg(self, bus_item: Transfer, rw: uvm_reg_bus_op) -> None:
        rw.data, rw.status = bus_item.word, uvm_status_e.UVM_IS_OK  # the bus fails on any other


class TransferDriver(uvm_driver):
    bus: RegisterBus

    async def run_phase(self) -> None:
        while True:
            transfer = await self.seq_item_port.get_next_item()
            if transfer.writing:
                await self.bus.write(transfer.address, transfer.word)
            else:
                transfer.word = await self.bus.read(transfer.address)
            self.seq_item_port.item_done()


class RegisterAgent(uvm_component):
    """Give `driver.bus` a value before the first access to `registers`."""

    def build_phase(self) -> None:
        self.sequencer = uvm_sequencer("sequencer", self)
        self.driver = TransferDriver("driver", self)
        self.registers = sincos_axi()
        self.registers.build()
        self.registers.lock_model()
        self.registers.reset()

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
        adapter = TransferAdapter("adapter")
        adapter.parent_sequence = uvm_sequence("register_access")
        self.registers.get_default_map().set_sequencer(self.sequencer, adapter)
