/** Which of the board's two serial ports leads to the monitor. */

/** iceprog unbinds Linux's serial driver from the first port, so counting the ports misleads. */
export const PORT_ADVICE: readonly string[] = [
  "use the board's second serial port; on Linux its name in /dev/serial/by-id has if01 in it",
  "on Linux, flashing takes the first port away until the board is plugged in again; use the one that is left",
];
