"""sincos_table_port on the table's RAMs, with commits and requests aimed at the same few words.

The judge is a plain array, to which each commit and request is applied whole, in its order.
"""

import random
from collections import deque

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, ReadOnly

from sincos_models.blocks.fixed import saturate
from sincos_models.blocks.table.table_learner import COMMIT_SPACING
from sincos_models.cores.formats import TABLE_BITS, TABLE_PARAMETERS

NODES, PARAMS = 4, len(TABLE_PARAMETERS)
CHANGE_CLOCKS = READ_CLOCKS = 4
LONGEST_WAIT = 20  # clocks: commits never starve the port
PORT_ON_RAMS = """module port_on_rams (
    input wire clk, rst, commit_0, table_valid, table_write,
    input wire [1:0] node_0,
    input wire [2:0] param_0, table_param,
    input wire [15:0] table_node,
    input wire signed [16:0] change_4, table_wdata,
    output wire table_ready, table_rvalid,
    output wire signed [16:0] table_rdata
);
  wire clearing, write_address, read_address;
  wire [9:0] write_enables;
  wire [16:0] write_word;
  wire [169:0] read_words;
  wire [119:0] values_4;
  sincos_table_port #(.NODES(4), .NODE_BITS(2)) table_port (.*);
  sincos_table #(.NODES(4), .NODE_BITS(2)) rams (
      .position_0(10'd0), .blank_0(1'b1), .globals_2(120'd0), .*);
endmodule
"""


def test_table_port_loses_no_write_and_no_commit(simulate):
    simulate("port_on_rams", extra_sources={"port_on_rams.v": PORT_ON_RAMS})


def random_word():
    return random.randrange(-1 << TABLE_BITS - 1, 1 << TABLE_BITS - 1) >> random.choice([0, 4])


def commits():
    """For each clock the word to change, or None: from node to node, as close as they come."""
    yield from [None] * NODES  # while the table is cleared
    node = 0
    while True:
        node = (node + random.choice([-1, 1])) % NODES
        for param in range(PARAMS):
            yield node, param
            yield from [None] * random.choice([0, 0, 0, 1])
        yield from [None] * random.choice([COMMIT_SPACING - PARAMS, 8])


@cocotb.test()
async def serves_requests_between_commits(dut):
    Clock(dut.clk, 10, "ns").start()
    dut.commit_0.value = dut.table_valid.value = 0
    stalls = reads = 0
    for _ in range(12):
        await FallingEdge(dut.clk)
        dut.rst.value = 1
        words, request = np.zeros((NODES, PARAMS), np.int64), None
        changes, answers = deque([0] * CHANGE_CLOCKS), deque([None] * READ_CLOCKS)
        for clock, commit in zip(range(200), commits(), strict=False):
            await FallingEdge(dut.clk)
            dut.rst.value = 0
            changes.append(random_word())
            dut.commit_0.value, dut.change_4.value = commit is not None, changes.popleft()
            dut.node_0.value, dut.param_0.value = commit or (0, 0)
            if request is None:
                request, asked = (random.randrange(NODES), random.randrange(PARAMS)), clock
                word = random_word() if random.random() < 0.3 else None
                dut.table_node.value, dut.table_param.value = request
                dut.table_valid.value, dut.table_write.value = 1, word is not None
                dut.table_wdata.value = word or 0

            await ReadOnly()
            answer = dut.table_rdata.value.to_signed() if dut.table_rvalid.value else None
            assert answer == answers.popleft()
            assert clock >= NODES or dut.table_rdata.value == 0, "a word outlived the reset"
            assert clock - asked <= LONGEST_WAIT
            answers.append(None)
            if commit:
                words[commit] = saturate(words[commit] + changes[-1], TABLE_BITS)
            if not dut.table_ready.value:
                stalls += 1
            elif word is None:
                answers[-1], request, reads = words[request], None, reads + 1
            else:
                words[request], request = word, None
    assert stalls > 200 and reads > 200
