// A board on a pseudo-terminal: it clocks the design, and joins its serial pins to the terminal, whose path it prints.
// Its arguments DROP and DAMAGE spoil one byte in so many, each way; 0 spoils none. It ends with its standard input.
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <poll.h>
#include <random>
#include <termios.h>
#include <unistd.h>

#include "Vsecd_board.h"

static const int CLOCKS_PER_BIT = 12;
static int terminal, drop, damage;
static std::mt19937 chance(1992);

// Returns false if the byte is lost.
static bool travel(unsigned char &byte) {
  if (damage && chance() % damage == 0) byte ^= 1 << chance() % 8;
  return !(drop && chance() % drop == 0);
}

static void listen(bool level) {
  static int clocks = -1;
  static unsigned char byte;
  if (clocks < 0 && level) return;
  if (++clocks % CLOCKS_PER_BIT != CLOCKS_PER_BIT / 2) return;
  if (clocks / CLOCKS_PER_BIT < 9) {
    byte = byte >> 1 | level << 7;
    return;
  }
  clocks = -1;
  if (level && travel(byte) && write(terminal, &byte, 1) < 0) perror("write");
}

int main(int, char **arguments) {
  drop = atoi(arguments[1]);
  damage = atoi(arguments[2]);
  terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (terminal < 0 || grantpt(terminal) || unlockpt(terminal)) return 1;
  // While this end stays open, the terminal lasts from one run to the next.
  int other = open(ptsname(terminal), O_RDWR | O_NOCTTY);
  termios settings;
  tcgetattr(other, &settings);
  cfmakeraw(&settings);
  tcsetattr(other, TCSANOW, &settings);
  printf("%s\n", ptsname(terminal));
  fflush(stdout);

  Vsecd_board board;
  board.button_n = 1;
  for (pollfd parent = {0, POLLIN, 0}; poll(&parent, 1, 0) == 0;) {
    unsigned char byte;
    int levels = read(terminal, &byte, 1) == 1 && travel(byte) ? 0x200 | byte << 1 : 0x3ff;
    for (int clock = 0; clock < 10 * CLOCKS_PER_BIT; clock++) {
      board.serial_in = levels >> clock / CLOCKS_PER_BIT & 1;
      for (int edge : {0, 1}) {
        board.clock = edge;
        board.eval();
      }
      listen(board.serial_out);
    }
  }
}
