/** The circuit's state between two clocks, as terms. */
import type { Expr, Memory, Register } from "../../rtl/hdl/expr.js";
import { SymbolicMemory } from "./memory.js";
import type { Path } from "./path.js";
import type { Setting } from "./setting.js";
import type { Reading, Terms } from "./terms.js";

export type RegisterTerms = ReadonlyMap<Register, Expr>;

export class Datapath {
  readonly path: Path;
  readonly terms: Terms;
  readonly setting: Setting;
  readonly memory: SymbolicMemory;
  /** It is replaced and never changed, so that an earlier state can be kept. */
  registers: RegisterTerms;
  #forgettings = 0;

  /** All is unknown but the row, and the return stack is empty. */
  constructor(path: Path, setting: Setting, row: number) {
    const { terms } = path;
    const { bench, core } = setting;
    this.path = path;
    this.terms = terms;
    this.setting = setting;
    this.memory = new SymbolicMemory(path, setting);
    const all = [...bench.updates.map(({ register }) => register), ...bench.inputs];
    this.registers = new Map([
      ...all.map((register) => [register, terms.unknown(`the_${register.name}`, register.width)] as const),
      ...[...bench.context, ...bench.modes].map(
        (register) => [register, terms.constant(0, register.width)] as const,
      ),
      [core.mpc, terms.constant(row, core.mpc.width)],
    ]);
  }

  /** −1 if that depends on data, as it does after a dispatch. */
  get row(): number {
    const mpc = this.get(this.setting.core.mpc);
    return mpc.kind === "constant" ? mpc.value : -1;
  }

  get(register: Register): Expr {
    return this.registers.get(register) as Expr;
  }

  named(name: string, registers: RegisterTerms = this.registers): Expr {
    return registers.get(this.setting.core.registers[name] as Register) as Expr;
  }

  set(changes: Iterable<readonly [Register, Expr]>): void {
    const registers = new Map(this.registers);
    for (const [register, term] of changes) registers.set(register, term);
    this.registers = registers;
  }

  forget(lost: readonly Register[]): void {
    const prefix = `lost${++this.#forgettings}`;
    this.set(
      lost.map((register) => [register, this.terms.unknown(`${prefix}_${register.name}`, register.width)]),
    );
  }

  /** A signal of the circuit, in this clock. */
  probe(signal: Expr): Expr {
    return this.terms.evaluate(signal, this.reading());
  }

  /** For many signals of one clock. It goes on reading the registers as they are now. */
  reading(): Reading {
    const { terms, registers } = this;
    const { notes } = this.setting.bench;
    const read = (memory: Memory, address: Expr): Expr => {
      if (memory === notes) return this.memory.noteAt(address, notes.width);
      if (!memory.contents) return this.memory.read(memory, address);
      // The bench's one ROM has a bit for each opcode.
      return terms.some(...memory.contents.flatMap((word, at) => (word ? [terms.is(address, at)] : [])));
    };
    return {
      values: new Map(),
      replace: (part) => registers.get(part as Register),
      read,
      decide: this.path.decide,
    };
  }
}
