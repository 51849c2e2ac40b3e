// The Verilated sincos_encoder on a board: a shaft, an ADC, a flash, and a master for each of
// its ports. They see only its pins. board.py has the same structures.

#include <cmath>
#include <cstdint>
#include <cstring>

#include "Vtop.h"
#include "verilated.h"
#if VM_COVERAGE
#include "verilated_cov.h"
#else
#include "verilated_save.h"
#endif

#define EXPORT extern "C" __attribute__((visibility("default")))

double sc_time_stamp() { return 0; }

constexpr uint32_t FLASH_BYTES = 1 << 22, SECTOR = 4096, PAGE = 256;

// What Python sets and reads. Time is in clocks, and the signals are in full scales.
struct World {
  double position, speed, acceleration;
  double offset_sin, offset_cos, amplitude_sin, amplitude_cos, phase, noise, level;
  double sine_delay;  // how much later the sine is sampled than the cosine; CS falls midway
  double shift_sin, shift_cos, carrier_third, adc_offset, winding_sin, winding_cos;
  double cmp_offset, cmp_lag;  // lines by which each high half is short at either end; clocks
  int64_t cmp_stuck;  // a bit for each that is held high
  int64_t carrier_clocks, drives_samples;  // a resolver's period; its triggers, from a drive
  int64_t lines, has_index, lead_bits, pipelined, trigger_period, parallel_period, bit_clocks;
  int64_t flash_busy_clocks, flash_protected, flash_absent, flash_misuse;
  int64_t lowest_write, highest_write;
  int64_t rst, clear, save, capture;
  int64_t clock, out_error, out_warning, out_locked, out_homed, uvw, uvw_valid, electrical_angle;
  int64_t flash_restored, flash_blank, flash_damaged, flash_unsuited;
  int64_t flash_saving, flash_saved, flash_not_saved;
};

struct Random {
  uint64_t state;

  uint64_t bits() {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return state >> 32;
  }
  double uniform() { return (bits() + 0.5) / 4294967296.0; }
  double normal() { return std::sqrt(-2 * std::log(uniform())) * std::cos(2 * M_PI * uniform()); }
};

// The pin `excitation` behind a band-pass filter, or else the drive's own carrier.
struct Resolver {
  double wave, flux;

  void step(const Vtop& top, const World& world) {
    double turn = 2 * M_PI / world.carrier_clocks;
    flux += turn * wave / 2;
    wave += turn * ((top.excitation - 0.5) * 16 / 7 - wave) / 2 - turn * flux;
    flux += turn * wave / 2;
  }

  // The change of a winding's flux. `slope` is that of its coupling, per line.
  double voltage(const World& world, double shift, double coupling, double slope) const {
    double phase = std::atan2(wave, -flux), size = std::hypot(wave, flux);
    if (world.drives_samples) {
      phase = 2 * M_PI * (world.clock % world.carrier_clocks - 3) / world.carrier_clocks;
      phase += world.drives_samples <= 2 ? M_PI / 2 : 0, size = 1;
    }
    phase += shift;
    double third = world.carrier_third, change = slope * world.speed * world.carrier_clocks;
    return size * (coupling * (std::sin(phase) + third * std::sin(3 * phase)) -
                   change / (2 * M_PI) * (std::cos(phase) + third / 3 * std::cos(3 * phase)));
  }
};

struct Adc {
  uint16_t converted[2], sending[2];
  int falls;
  bool was_selected, was_high;
  Resolver resolver;

  void step(Vtop& top, const World& world, Random& random) {
    if (world.carrier_clocks) resolver.step(top, world);
    bool strobed = world.parallel_period && world.clock % world.parallel_period == 0;
    if (strobed || (!top.adc_cs_n && !was_selected)) {
      double angle = 2 * M_PI * world.position, skew = M_PI * world.speed * world.sine_delay;
      double levels[] = {
          world.offset_sin + world.amplitude_sin * std::sin(angle + skew + world.phase),
          world.offset_cos + world.amplitude_cos * std::cos(angle - skew)};
      if (world.carrier_clocks) {
        double slopes[] = {2 * M_PI * world.amplitude_sin * std::cos(angle + world.phase),
                           -2 * M_PI * world.amplitude_cos * std::sin(angle)};
        levels[0] = resolver.voltage(world, world.shift_sin, levels[0], slopes[0]);
        levels[1] = resolver.voltage(world, world.shift_cos, levels[1], slopes[1]);
        levels[0] *= world.winding_sin, levels[1] *= world.winding_cos;
      }
      for (int channel = 0; channel < 2; channel++) {
        double level = world.level * levels[channel] + world.noise * random.normal();
        level += world.adc_offset;
        uint16_t code = int16_t(std::fmax(-32768, std::fmin(32767, std::round(32768 * level))));
        sending[channel] = world.pipelined ? converted[channel] : code;
        converted[channel] = code;
      }
      falls = 0;
    }
    top.adc_clk = top.adc_valid = strobed;
    top.adc_sin = sending[0] >> 2, top.adc_cos = sending[1] >> 2;
    falls += was_high && !top.adc_sclk;
    was_selected = !top.adc_cs_n, was_high = top.adc_sclk;
    int place = world.lead_bits + 15 - falls;
    top.adc_sdo_sin = place >= 0 && place < 16 && sending[0] >> place & 1;
    top.adc_sdo_cos = place >= 0 && place < 16 && sending[1] >> place & 1;
  }
};

// While it erases or programs, the bits change one by one, as a power cut would leave them.
struct Flash {
  uint32_t bits, address, target, size;
  int64_t busy;
  uint8_t command, shifted, page[PAGE];
  bool awake, enabled, was_selected, was_high;

  void step(Vtop& top, World& world, Random& random, uint8_t* memory) {
    if (busy) work(--busy, random, memory);
    if (top.flash_cs_n && was_selected) obey(world);
    if (top.flash_cs_n) bits = 0, top.flash_miso = 1;
    else if (top.flash_sck && !was_high) take(top.flash_mosi, world);
    else if (!top.flash_sck && was_high && awake && !world.flash_absent) give(top, memory);
    was_selected = !top.flash_cs_n, was_high = top.flash_sck;
  }

  void take(bool bit, World& world) {
    shifted = shifted << 1 | bit;
    if (++bits % 8) return;
    if (bits == 8) {
      command = shifted;
      world.flash_misuse += command != 0x05 && (busy || (!awake && command != 0xAB));
      if (command != 0x05 && busy) command = 0;
      if (command == 0x02) std::memset(page, 0xFF, PAGE);
    } else if (bits <= 32) {
      address = (address << 8 | shifted) & 0xFFFFFF;
    } else if (command == 0x02) {
      page[(address + bits / 8 - 5) % PAGE] = shifted;
    }
  }

  void give(Vtop& top, const uint8_t* memory) {
    int place = 7 - bits % 8;
    if (command == 0x05 && bits >= 8) top.flash_miso = (enabled << 1 | (busy != 0)) >> place & 1;
    if (command == 0x03 && bits >= 32)
      top.flash_miso = memory[(address + bits / 8 - 4) % FLASH_BYTES] >> place & 1;
  }

  void obey(World& world) {
    if (bits % 8 || !bits) return;
    if (command == 0xAB) awake = true;
    if (command == 0x06 && bits == 8) enabled = true;
    if (!(command == 0x20 && bits == 32) && !(command == 0x02 && bits > 32)) return;
    world.flash_misuse += !enabled;
    if (!enabled || world.flash_protected) return;
    size = command == 0x20 ? SECTOR : PAGE;
    target = address % FLASH_BYTES / size * size;
    busy = world.flash_busy_clocks, enabled = false;
    if (target < world.lowest_write) world.lowest_write = target;
    if (target + size - 1 > world.highest_write) world.highest_write = target + size - 1;
  }

  void work(int64_t left, Random& random, uint8_t* memory) {
    for (uint32_t n = 0; n < (left ? size / 64 : size); n++) {
      uint32_t place = left ? random.bits() % size : n;
      uint8_t changing = left ? 1 << random.bits() % 8 : 0xFF;
      if (size == SECTOR) memory[target + place] |= changing;
      else memory[target + place] &= page[place] | ~changing;
    }
  }
};

bool is_high(double position, double offset) {
  return std::fabs(position - std::round(position - 0.25) - 0.25) < 0.25 - offset;
}

struct Board {
  struct {
    World world;
    Random random;
    Adc adc;
    Flash flash;
  } state{};
  uint8_t memory[FLASH_BYTES];
  VerilatedContext context;
  Vtop* top;

  void run(int64_t clocks) {
    World& world = state.world;
    Verilated::threadContextp(&context);
    top->rst = world.rst, top->clear = world.clear;
    top->save = world.save, top->capture = world.capture;
    for (; clocks > 0; clocks--) {
      top->clk = 0;
      top->eval();
      top->clk = 1;
      top->eval();
      world.clock++;
      world.position += world.speed + world.acceleration / 2;
      world.speed += world.acceleration;
      double past_index = world.position - world.lines * std::floor(world.position / world.lines);
      top->index = world.has_index && past_index < 0.25;
      if (world.drives_samples)
        top->index = world.clock % world.carrier_clocks < world.trigger_period;
      double compared = world.position - world.speed * world.cmp_lag;
      top->cmp_sin = is_high(compared, world.cmp_offset) || world.cmp_stuck & 1;
      top->cmp_cos = is_high(compared + 0.25, -world.cmp_offset) || world.cmp_stuck & 2;
      top->trigger = world.trigger_period && world.clock % world.trigger_period < 2;
      state.adc.step(*top, world, state.random);
      state.flash.step(*top, world, state.random, memory);
    }
#define SHOW(pin) world.pin = top->pin
    SHOW(out_error), SHOW(out_warning), SHOW(out_locked), SHOW(out_homed);
    SHOW(uvw), SHOW(uvw_valid), SHOW(electrical_angle);
    SHOW(flash_restored), SHOW(flash_blank), SHOW(flash_damaged), SHOW(flash_unsuited);
    SHOW(flash_saving), SHOW(flash_saved), SHOW(flash_not_saved);
  }
};

EXPORT Board* board_open(int seed) {
  auto board = new Board;
  board->context.randReset(2);
  board->context.randSeed(seed);
  Verilated::threadContextp(&board->context);
  Vtop* top = board->top = new Vtop{&board->context};
  top->ma = top->spi_cs_n = top->uart_rx = top->rst = 1;
  top->spi_sck = top->adc_valid = top->adc_clk = top->clk = 0;
  top->eval();
  board->state.random.state = seed;
  std::memset(board->memory, 0xFF, FLASH_BYTES);
  return board;
}

EXPORT void board_close(Board* board, const char* coverage_path) {
  Verilated::threadContextp(&board->context);
#if VM_COVERAGE
  board->context.coveragep()->write(coverage_path);
#endif
  delete board->top;
  delete board;
}

EXPORT World* board_world(Board* board) { return &board->state.world; }
EXPORT uint8_t* board_flash(Board* board) { return board->memory; }
EXPORT void board_run(Board* board, int64_t clocks) { board->run(clocks); }
EXPORT void board_cut_power(Board* board) { board->state.flash = {}; }

// Where the shaft is at an edge of an input, which comes at any moment before the next clock.
EXPORT double board_edge(Board* board) {
  return board->state.world.position + board->state.random.uniform() * board->state.world.speed;
}

// Periods of MA, low and then high. `edges` gets the shaft at the first edge of each kind.
EXPORT void board_clock_ma(Board* board, int periods, int half, uint8_t* levels, double* edges) {
  for (int n = 0; n < 2 * periods; n++) {
    board->top->ma = n % 2;
    if (n < 2) edges[n] = board_edge(board);
    board->run(half);
    levels[n / 2] = board->top->slo;
  }
}

// One frame in mode 0 or 3, at an eighth of the clock. The reply takes the place of the request.
EXPORT void board_spi(Board* board, uint8_t* bytes, int bits, int mode) {
  Vtop& top = *board->top;
  top.spi_sck = mode == 3;
  board->run(4);
  top.spi_cs_n = 0;
  board->run(mode == 3 ? 4 : 0);
  for (int n = 0; n < bits; n++) {
    uint8_t& byte = bytes[n / 8];
    top.spi_sck = 0, top.spi_mosi = byte >> 7;
    board->run(4);
    top.spi_sck = 1, byte = byte << 1 | top.spi_miso;
    board->run(4);
  }
  top.spi_sck = mode == 3;
  board->run(4);
  top.spi_cs_n = 1;
}

// Sends the bytes back to back, on a clock that is `rate` times ours. Returns how many came back.
EXPORT int board_uart(Board* board, const uint8_t* sent, int count, double rate, uint8_t* heard) {
  double bit_clocks = board->state.world.bit_clocks / rate, sampling = 0;
  int received = 0, place = -1, shifted = 0;
  for (int64_t clock = 0; clock < (10 * count + 14) * bit_clocks; clock++) {
    int bit = clock / bit_clocks;
    board->top->uart_rx = bit >= 10 * count || (sent[bit / 10] << 1 | 0x200) >> bit % 10 & 1;
    board->run(1);
    if (place < 0 && !board->top->uart_tx)
      place = 0, shifted = 0, sampling = clock + bit_clocks / 2 - 1;
    if (place < 0 || clock < sampling) continue;
    shifted |= board->top->uart_tx << place++, sampling += bit_clocks;
    if (place == 10 && shifted >> 9 && received < count) heard[received++] = shifted >> 1;
    if (place == 10) place = -1;
  }
  return received;
}

// All but the flash's contents. Verilator cannot do this and count coverage too.
#if !VM_COVERAGE
EXPORT void board_suspend(Board* board, const char* path) {
  Verilated::threadContextp(&board->context);
  VerilatedSave file;
  file.open(path);
  file.write(&board->state, sizeof board->state) << *board->top;
}

EXPORT void board_resume(Board* board, const char* path) {
  Verilated::threadContextp(&board->context);
  VerilatedRestore file;
  file.open(path);
  file.read(&board->state, sizeof board->state) >> *board->top;
}
#endif
