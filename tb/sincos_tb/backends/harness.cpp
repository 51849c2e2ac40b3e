// A Verilated module as a shared library, driven through its ports by native.py.

#include <cstdint>
#include <cstdio>
#include <memory>

#include "Vtop.h"
#include "Vtop___024root.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_fst_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

#define EXPORT extern "C" __attribute__((visibility("default")))

template <int BITS>
inline int64_t extend(uint64_t word) {
  return static_cast<int64_t>(word << (64 - BITS)) >> (64 - BITS);
}

#include "ports.h"

// Verilator's library refers to this, though the context keeps the time.
double sc_time_stamp() { return 0; }

struct Harness {
  VerilatedContext context;
  std::unique_ptr<Vtop> top;
#if VM_TRACE
  std::unique_ptr<VerilatedFstC> waves;
#endif

  // Verilator keeps the current context for each thread, and calls may come from any.
  Vtop& enter() {
    Verilated::threadContextp(&context);
    return *top;
  }

  void half_clock(bool level) {
    top->clk = level;
    top->eval();
#if VM_TRACE
    if (waves) waves->dump(context.time());
    context.timeInc(HALF_CLOCK_PS);
#endif
  }

  void clock() {
    half_clock(false);
    half_clock(true);
  }
};

// Every register and RAM word starts at random from a positive seed; as zeros from 0, ones from -1.
EXPORT Harness* harness_open(int seed) {
  auto* harness = new Harness;
  Verilated::threadContextp(&harness->context);
  harness->context.threads(1);
  harness->context.randReset(seed > 0 ? 2 : -seed);
  harness->context.randSeed(seed > 0 ? seed : 2 - seed);
  harness->context.traceEverOn(VM_TRACE);
  harness->top = std::make_unique<Vtop>(&harness->context, "bench");
  harness->top->clk = 0;
  return harness;
}

// Dump to this file from now on; null ends the dump.
EXPORT void harness_waves(Harness* harness, [[maybe_unused]] const char* path) {
  harness->enter();
#if VM_TRACE
  if (harness->waves) harness->waves->close();
  harness->waves.reset(path ? new VerilatedFstC : nullptr);
  if (!path) return;
  harness->top->trace(harness->waves.get(), 99);
  harness->waves->open(path);
#endif
}

EXPORT void harness_close(Harness* harness, [[maybe_unused]] const char* coverage_path) {
  harness_waves(harness, nullptr);
  harness->enter().final();
#if VM_COVERAGE
  if (coverage_path) harness->context.coveragep()->write(coverage_path);
#endif
  delete harness;
}

EXPORT void harness_set(Harness* harness, int input, int64_t value) {
  set_input(*harness->top, input, value);
}

EXPORT int64_t harness_get(Harness* harness, int output) {
  Vtop& top = harness->enter();
  top.eval();
  return get_output(top, output);
}

EXPORT void harness_tick(Harness* harness, int64_t clocks) {
  harness->enter();
  while (clocks-- > 0) harness->clock();
}

// An input whose row is null holds its value. `outputs` gets a row of `clocks` words for each.
// Returns whether the RTL has called $finish.
EXPORT int harness_play(Harness* harness, int64_t clocks, const int64_t* const* inputs,
                        int64_t* outputs) {
  Vtop& top = harness->enter();
  for (int64_t clock = 0, next = 0; clock < clocks; ++clock) {
    for (int n = 0; n < INPUTS; ++n)
      if (inputs[n]) set_input(top, n, inputs[n][next]);
    harness->half_clock(false);
    for (int n = 0; n < OUTPUTS; ++n) outputs[n * clocks + clock] = get_output(top, n);
    next += !waiting(top);
    harness->half_clock(true);
  }
  std::fflush(stdout);  // what the RTL printed
  return harness->context.gotFinish();
}

#if STREAMS
// Feed each sample after its gap of idle clocks (none if `gaps` is null), then idle for `drain`.
EXPORT void harness_stream(Harness* harness, int64_t samples, const int64_t* const* inputs,
                           const int64_t* gaps, int64_t drain, int64_t* const* outputs,
                           int64_t* counts) {
  Vtop& top = harness->enter();
  const auto run = [&](bool valid, int64_t clocks) {
    top.in_valid = valid;
    while (clocks-- > 0) {
      harness->clock();
      collect(top, outputs, counts, samples);
    }
  };
  for (int64_t sample = 0; sample < samples; ++sample) {
    if (gaps) {
      // Idle inputs carry some other sample, which the core must ignore.
      put_sample(top, inputs, (sample * 7919 + 1) % samples);
      run(false, gaps[sample]);
    }
    put_sample(top, inputs, sample);
    run(true, 1);
  }
  run(false, drain);
}

// The least that any program round this model must do: the baseline for the speed of a replay.
EXPORT uint64_t harness_bare_loop(Harness* harness, int64_t samples, const int64_t* const* inputs) {
  Vtop& top = harness->enter();
  uint64_t sum = 0;
  top.in_valid = 1;
  for (int64_t sample = 0; sample < samples; ++sample) {
    put_sample(top, inputs, sample);
    top.clk = 0;
    top.eval();
    top.clk = 1;
    top.eval();
    sum += top.out_angle;
  }
  top.in_valid = 0;
  return sum;
}
#endif
