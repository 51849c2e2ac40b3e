"""The register map as a pyuvm model, connected to the AXI4-Lite bus."""

from pyuvm import (
    uvm_access_e,
    uvm_component,
    uvm_coverage_model_e,
    uvm_driver,
    uvm_endianness_e,
    uvm_reg,
    uvm_reg_adapter,
    uvm_reg_block,
    uvm_reg_bus_op,
    uvm_reg_field,
    uvm_sequence,
    uvm_sequence_item,
    uvm_sequencer,
    uvm_status_e,
)

from sincos_models.drive.register_map import REGISTERS
from sincos_tb.drive.bus import RegisterBus

_ACCESS = {"r": "RO", "w": "WO", "rw": "RW", "w1c": "W1C"}


def register_model() -> uvm_reg_block:
    block = uvm_reg_block("sincos_axi")
    addresses = block.create_map("addresses", 0, 4, uvm_endianness_e.UVM_LITTLE_ENDIAN)
    block.set_default_map(addresses)
    for name, described in REGISTERS.items():
        register = uvm_reg(name, 32, uvm_coverage_model_e.UVM_NO_COVERAGE)
        register.configure(block, None, "")
        for field_name, (lsb, bits, access, reset) in described.fields.items():
            volatile, has_reset = access != "rw", reset is not None
            uvm_reg_field(field_name).configure(
                register, bits, lsb, _ACCESS[access], volatile, reset or 0, has_reset, True, False
            )
        addresses.add_reg(register, described.address, "RW")
    block.lock_model()
    block.reset()
    return block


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
        self.registers = register_model()

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
        adapter = TransferAdapter("adapter")
        adapter.parent_sequence = uvm_sequence("register_access")
        self.registers.get_default_map().set_sequencer(self.sequencer, adapter)
