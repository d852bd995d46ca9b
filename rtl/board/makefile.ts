/** How to build the bitstream, check its timing, and put it on the board. */
import { PORT_ADVICE } from "./port-advice.js";

/** The worst delay from B to O of SB_MAC16_MUL_U_16X16_BYPASS, in IceStorm's timings_up5k.txt. */
const MULTIPLY_NS = 9.05;
/** The same for SB_MAC16_ADS_U_32P32_BYPASS. Each later multiplier adds its own product, which is ready by then, to the sum so far. */
const ADD_NS = 5.26;

/** An awk program that reads nextpnr's log. */
const TIMING = String.raw`function fail(message) { print "error: " message | "cat >&2"; exit 1 }
function part(name, ns) { printf "%6.1f ns  %s\n", ns, name; total += ns }
function period() { match($0, /[0-9.]+ MHz/); return 1000 / substr($0, RSTART, RLENGTH - 4) }
/ICESTORM_DSP: *[0-9]+\// { multipliers = $3 + 0 }
/Routing complete/ { routed = 1 }
!routed { next }
/Max frequency.*SB_IO/ { others = period() }
/Max frequency.*PACKER_GND/ { between = period() }
/Max delay.*SB_IO.*->.*PACKER_GND/ { into = $(NF - 1) }
/Max delay.*PACKER_GND.*->.*SB_IO/ { out = $(NF - 1) }
END {
  if (!others || multipliers == "" || (multipliers && !(into && out)) || (multipliers > 1 && !between))
    fail("nextpnr.log lacks some of the delays, so the timing is unknown; icepack secd.asc secd.bin does without the check")
  if (multipliers) {
    part("into the multipliers", into)
    part("inside them", ${MULTIPLY_NS} + (multipliers - 1) * ${ADD_NS})
    part("between them", (multipliers - 1) * between)
    part("out of them", out)
    printf "%6.1f ns  in all\n", total
  }
  printf "%6.1f ns  the longest path with no multiplier\n", others
  longest = total > others ? total : others
  verdict = sprintf("the design is good for %.1f MHz, and the clock is %s MHz", 1000 / longest, megahertz)
  if (longest > 1000 / megahertz) fail(verdict)
  print verdict
}`;

export function makefile(megahertz: number): string {
  return `# make builds secd.bin, and make flash puts that on the board.
.DELETE_ON_ERROR:
.PHONY: flash clean

secd.bin: secd.asc
\t@LC_ALL=C awk -v megahertz=${megahertz} "$$TIMING" nextpnr.log
\ticepack $< $@

secd.asc: secd.json secd.pcf
\tnextpnr-ice40 --quiet --log nextpnr.log --up5k --package sg48 --freq ${megahertz} --pcf secd.pcf --json $< --asc $@
\t@grep -E 'ICESTORM_(LC|RAM|SPRAM|DSP): *[0-9]+/' nextpnr.log

secd.json: secd_board.v secd_core.v secd_monitor.v secd_power_on.v
\tyosys -q -l yosys.log -p 'synth_ice40 -dsp -top secd_board -json $@' $^

flash: secd.bin
\ticeprog $<
${PORT_ADVICE.map((line) => `\t@echo "note: ${line}"`).join("\n")}

clean:
\trm -f secd.json secd.asc secd.bin yosys.log nextpnr.log

# nextpnr takes each multiplier for a register whose clock is ground, so it times the path through them in parts.
# They are in series. This adds up the parts, with the multipliers' own delays from IceStorm's tables.
define TIMING
${TIMING.replaceAll("$", () => "$$")}
endef
export TIMING
`;
}
