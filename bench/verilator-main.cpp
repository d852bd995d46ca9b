// Clocks the Verilated chip with nothing else in the loop, and prints the cycles and the seconds they took.
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "Vsecd_system.h"

static void tick(Vsecd_system& chip) {
  chip.clock = 0;
  chip.eval();
  chip.clock = 1;
  chip.eval();
}

int main(int, char** argv) {
  const unsigned long long limit = std::strtoull(argv[1], nullptr, 10);
  Vsecd_system chip;
  chip.reset = 1;
  tick(chip);
  chip.reset = 0;
  chip.button = 1;
  tick(chip);
  tick(chip);
  chip.button = 0;

  const auto began = std::chrono::steady_clock::now();
  unsigned long long cycles = 0;
  for (; cycles < limit && !chip.idle && !chip.error; cycles++) tick(chip);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - began;
  std::printf("{\"cycles\": %llu, \"seconds\": %f}\n", cycles, seconds.count());
}
